using Twin.Domain;

namespace Twin.Formats;

/// <summary>A file that maps measurement ids to nodes.</summary>
internal static class SignalMapTable
{
    private static readonly string[] IdNames = ["signal", "measurement_id", "id"];

    public static bool Recognises(TableFile file) => file.Sample.Take(20).Select(row => row.Cells.Select(Table.Key).ToHashSet())
        .Any(names => names.Contains("node") && names.Contains("unit") && names.Overlaps(IdNames.Select(Table.Key)) && !names.Contains("time") && !names.Contains("value"));

    public static List<Signal> Read(TableFile file, Network network)
    {
        var table = Table.WithColumns(file, "node", "unit");
        Column id = table.Require(IdNames), node = table.Require("node"), unit = table.Require("unit"), circuit = table.Find("circuit");
        Column multiplier = table.Find("multiplier"), polarity = table.Find("polarity"), kv = table.Find("kv"), powerFactor = table.Find("power_factor");
        Column stale = table.Find("stale_minutes"), from = table.Find("from"), to = table.Find("to");
        List<Signal> signals = [];
        table.ForEachRow(row =>
        {
            HalfHour? Time(Column column) => row.IsAbsent(column) ? null : HalfHour.StartingAt(row.UtcTime(column));
            signals.Add(Signal.Checked(
                row.Text(id), network.NodeForReadings(row.Text(node)).Id, row.Text(unit), row.OptionalText(circuit), row.OptionalNumber(multiplier), row.OptionalNumber(polarity),
                row.OptionalNumber(kv), row.OptionalNumber(powerFactor), row.OptionalNumber(stale), Time(from), Time(to)));
        });
        return signals;
    }
}
