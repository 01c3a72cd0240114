using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>network.csv</c>.</summary>
internal static class NetworkTable
{
    /// <summary>The nodes, checked as additions to <paramref name="existing"/>.</summary>
    public static IReadOnlyList<Node> Read(TableFile file, Network existing)
    {
        var table = Table.WithColumns(file, "id", "kind", "parent");
        Column id = table.Require("id"), kind = table.Require("kind"), parent = table.Require("parent"), name = table.Find("name");
        Column lat = table.Find("lat", "latitude"), lon = table.Find("lon", "longitude"), rating = table.Find("rating_mw"), capacity = table.Find("capacity_mw");
        Column fuel = table.Find("fuel"), metered = table.Find("metered"), weather = table.Find("weather");
        Column commissioned = table.Find("commissioned"), normallyOpen = table.Find("normally_open"), loadFactor = table.Find("load_factor"), provider = table.Find("provider");
        List<(Node Node, long Line)> nodes = [];
        table.ForEachRow(row =>
        {
            string? Optional(Column column) => row.IsAbsent(column) ? null : row.Text(column);
            var node = new Node(row.Text(id), NodeKinds.Parse(row.Text(kind)), row.OptionalText(parent), row.OptionalText(name) ?? row.Text(id))
            {
                Location = GeoPoint.From(row.OptionalNumber(lat), row.OptionalNumber(lon)),
                RatingMw = row.OptionalNumber(rating),
                CapacityMw = row.OptionalNumber(capacity),
                Fuel = Optional(fuel),
                Metered = row.Flag(metered),
                LoadFactor = row.OptionalNumber(loadFactor),
                WeatherSite = Optional(weather),
                Commissioned = row.IsAbsent(commissioned) ? null : DateOnly.FromDateTime(row.Time(commissioned).Clock),
                NormallyOpen = row.Flag(normallyOpen),
                Provider = Optional(provider),
            };
            nodes.Add((node.Checked(), row.Line));
        });

        // A spreadsheet or a data frame writes an absent parent as N/A, which is a parent only if a node has that id.
        var ids = nodes.Select(entry => entry.Node).Concat(existing.Nodes).Select(node => node.Id).ToHashSet();
        Node[] read = [.. nodes.Select(entry => entry.Node).Select(node => node.Parent is { } text && Row.IsAbsent(text) && !ids.Contains(text) ? node with { Parent = null } : node)];
        try
        {
            return existing.With(read).Nodes.Count > 0 ? read : throw file.Fault("the network has no nodes");
        }
        catch (NetworkException e)
        {
            throw file.Fault(e.Message, nodes.Where(entry => entry.Node.Id == e.NodeId).Max(entry => (long?)entry.Line));
        }
    }
}
