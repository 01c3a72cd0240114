using Twin.Domain;

namespace Twin.Formats;

/// <summary>Which series of a file a value belongs to.</summary>
/// <param name="Site">From the id columns, such as a substation or a measurement id.</param>
/// <param name="Transformer">From a column of transformers, whose flows add up to the site's.</param>
/// <param name="Variant">From a column of kinds that are not units, such as Demand and Import.</param>
/// <param name="Subject">From the value column's name, where the file has a column for each series.</param>
internal sealed record SeriesName(string Site, string Transformer, string Variant, string Subject)
{
    public IEnumerable<string> Parts => new[] { Site, Transformer, Variant, Subject }.Where(part => part.Length > 0);

    public override string ToString() => string.Join(" / ", Parts);
}

/// <summary>The values of one column for one series of a file.</summary>
/// <param name="unit">Null where the file gives none.</param>
internal sealed class FileSignal(SeriesName name, string column, Unit? unit)
{
    public SeriesName Name => name;

    public string Column => column;

    public Unit? Unit => unit;

    /// <summary>As read: in the file's order and on its <see cref="Basis"/>. Once resolved: in order, in UTC, stamped at the start.</summary>
    public List<SignalSample> Samples { get; set; } = [];

    public TimeBasis Basis { get; set; }

    /// <summary>The usual time between samples; null where they are irregular.</summary>
    public TimeSpan? Step { get; set; }

    /// <exception cref="InputException">The time is written in another way than those before it.</exception>
    public void Add(SignalSample sample, TimeBasis basis)
    {
        if (basis != Basis && Samples.Count > 0)
        {
            throw new InputException("some times have an offset from UTC and others do not");
        }

        Basis = basis;
        Samples.Add(sample);
    }
}
