using System.Runtime.InteropServices;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>readings.csv</c>.</summary>
internal static class ReadingsTable
{
    /// <summary>A blank value, or a historian's state, is a missing reading. Of two rows for one time, the later is a revision and stands.</summary>
    public static Dictionary<string, MeterHistory> Read(TableFile file, Network network)
    {
        var table = Table.WithColumns(file, "node", "time", "mw");
        Column node = table.Require("node"), time = table.Require("time"), mw = table.Require("mw"), mvar = table.Find("mvar"), capacity = table.Find("capacity_mw");
        Dictionary<string, List<Reading>> byNode = [];
        table.ForEachRow(row =>
        {
            Node metered = network.NodeForReadings(row.Text(node));
            var start = HalfHour.StartingAt(row.UtcTime(time));
            if (!HistorianStates.IsState(row[mw]) && row.OptionalNumber(mw) is { } value)
            {
                var reading = Reading.Checked(start, value, row.OptionalNumber(mvar), row.OptionalNumber(capacity));
                (CollectionsMarshal.GetValueRefOrAddDefault(byNode, metered.Id, out _) ??= []).Add(reading);
            }
        });

        foreach (string warning in byNode.Keys.Select(id => network[id].WarningAboutReadings).OfType<string>())
        {
            file.Log.Note(file.Path, warning);
        }

        return byNode.ToDictionary(pair => pair.Key, pair => MeterHistory.From(pair.Value));
    }
}
