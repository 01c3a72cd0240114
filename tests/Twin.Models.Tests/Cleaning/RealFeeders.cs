#pragma warning disable IDE0005 // The benchmarks compile this file too, without the global usings.
using System.Globalization;
using System.IO.Compression;
using Twin.Domain;
using Twin.Formats;

namespace Twin.Models.Tests;

internal sealed record RealFeeder(string Name, Series Mw, LocalCalendar Calendar)
{
    private const int Year = 365 * HalfHour.PerDay;

    public IEnumerable<Series> Years => Enumerable.Range(0, Mw.Length / Year).Select(year => Mw.Slice(HalfHourRange.Of(Mw.Start + (year * Year), Year)));
}

/// <summary>The real series that cleaning is judged on. The benchmark uses it too.</summary>
internal static class RealFeeders
{
    /// <param name="pathOf">Finds a file or folder of the real data.</param>
    public static IEnumerable<RealFeeder> All(Func<string, string> pathOf) => Distribution(pathOf).Concat(OtherNetworks(pathOf));

    /// <summary>British distribution feeders, which the cleaner is made for.</summary>
    public static IEnumerable<RealFeeder> Distribution(Func<string, string> pathOf) => OfCase(pathOf("cases/stentaway"))
        .Append(new("stentaway demand", Column(pathOf("files/scada/demand_train_set4.csv.gz"), 1), LocalCalendar.England))
        .Concat(OfCase(pathOf("cases/southwest")));

    /// <summary>The zones of a US utility, which show how well the method travels.</summary>
    public static IEnumerable<RealFeeder> OtherNetworks(Func<string, string> pathOf) => OfCase(pathOf("cases/gefcom2012"));

    public static IEnumerable<RealFeeder> OfCase(string folder)
    {
        Case source = CaseReader.Read(folder);
        return source.Network.Nodes.Where(node => !node.IsGenerator && source.Readings.ContainsKey(node.Id))
            .OrderBy(node => node.Id.Length).ThenBy(node => node.Id, StringComparer.Ordinal)
            .Select(node => new RealFeeder(node.Id, source.Readings[node.Id].Mw, source.Calendar));
    }

    /// <summary>One column of a gzipped CSV file whose first column is the time, from the rows that hold the given text.</summary>
    public static Series Column(string path, int column, string rowsWith = "")
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return MeterHistory.From([.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Skip(1)
            .Where(line => line.Contains(rowsWith, StringComparison.Ordinal)).Select(line => line.Split(',')).Where(fields => fields[column].Length > 0)
            .Select(fields => new Reading(HalfHour.Containing(IsoTime.Parse(fields[0])), double.Parse(fields[column], CultureInfo.InvariantCulture)))]).Mw;
    }
}
