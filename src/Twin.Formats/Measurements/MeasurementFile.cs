using Twin.Domain;

namespace Twin.Formats;

/// <summary>A file of measurements in any layout, as signals in UTC.</summary>
internal sealed class MeasurementFile
{
    /// <exception cref="InputException">The file cannot be read, or is ambiguous; the message names the option that settles it.</exception>
    public MeasurementFile(TableFile file)
    {
        var table = new MeasurementTable(file);
        List<FileSignal> signals = table.Read();
        if (!signals.Any(signal => signal.Samples.Any(sample => !double.IsNaN(sample.Value))))
        {
            throw file.Fault("the file has no good values");
        }

        new TimeAxis(file, table.Times.Name).Resolve(signals);
        (File, Signals) = (file, [.. signals.Where(signal => signal.Samples.Any(sample => !double.IsNaN(sample.Value)))]);
        if (signals.Sum(signal => signal.Samples.Count(sample => double.IsNaN(sample.Value))) is > 0 and var bad)
        {
            file.Log.Note(file.Path, $"{bad:N0} values have bad quality and count as missing");
        }
    }

    public TableFile File { get; }

    /// <summary>Those with at least one good value.</summary>
    public IReadOnlyList<FileSignal> Signals { get; }
}
