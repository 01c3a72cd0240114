using System.Collections.Concurrent;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>A node's outline and limit, and the alerts that follow from them.</summary>
internal sealed record BoardEntry(Node Node, Outline Outline, Series LimitMw, LocalCalendar Calendar)
{
    private Alert[] All => field ??= double.IsNaN(LimitMw.Values.ToArray().Aggregate(double.MaxNumber)) ? [] : [.. Alert.Find(Node.Id, Outline, LimitMw, default, Calendar)];

    /// <summary>Only a node that had any when its forecast was made is looked at again as time passes.</summary>
    public IEnumerable<Alert> Alerts(HalfHour now) => All.All(alert => alert.Span.Start >= now) ? All : Alert.Find(Node.Id, Outline, LimitMw, now, Calendar);
}

/// <summary>This host's small copy of every node's forecast, for the map and the alerts. Only what has changed is read again.</summary>
internal sealed class ConstraintBoard(NetworkStore networks, ForecastStore forecasts, Commitments commitments, Views views, IGrainFactory grains)
{
    private readonly ConcurrentDictionary<string, (long Version, long Network, BoardEntry? Entry)> live = new();
    private readonly ConcurrentDictionary<string, (long Version, string MadeFor, BoardEntry? Entry)> committedEntries = new();

    /// <summary>Of every node that has a forecast. In a pinned scenario, the nodes that it does not touch are as they are live.</summary>
    public async Task<Dictionary<string, BoardEntry>> EntriesAsync(Scenario? scenario)
    {
        (long version, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        (Dictionary<string, long> versions, Committed committed, var ratings) = (await forecasts.VersionsAsync(), await commitments.CurrentAsync(), new Ratings(network, []));
        Dictionary<string, BoardEntry> entries = [];
        foreach (Node node in network.Nodes.Where(node => versions.GetValueOrDefault(node.Id) > 0))
        {
            long latest = versions[node.Id];
            BoardEntry? entry;
            if (committed.Moves.ContainsKey(node.Id) || committed.Dispatched.ContainsKey(node.Id))
            {
                entry = committedEntries.GetValueOrDefault(node.Id) is var kept && (kept.Version, kept.MadeFor) == (latest, committed.MadeFor) ? kept.Entry
                    : (committedEntries[node.Id] = (latest, committed.MadeFor, await ExactAsync(node, null, Delta.None, calendar))).Entry;
            }
            else
            {
                entry = live.GetValueOrDefault(node.Id) is var kept && (kept.Version, kept.Network) == (latest, version) ? kept.Entry
                    : (live[node.Id] = (latest, version, await StoredAsync(node, ratings, calendar))).Entry;
            }

            _ = entry is not null && entries.TryAdd(node.Id, entry);
        }

        foreach (BoardEntry entry in scenario is null ? [] : await TouchedAsync(scenario, []))
        {
            entries[entry.Node.Id] = entry;
        }

        return entries;
    }

    /// <summary>Of the nodes whose flows or limits the scenario changes, and of any others given.</summary>
    public async Task<List<BoardEntry>> TouchedAsync(Scenario? scenario, IEnumerable<string> others)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        Dictionary<string, Delta> changes = scenario is null ? [] : await grains.Scenario(scenario.Id).ChangesAsync();
        List<BoardEntry> entries = [];
        foreach (Node node in changes.Keys.Union(new Ratings(network, scenario?.Events ?? []).Changed).Union(others).Select(network.Find).OfType<Node>())
        {
            entries.AddRange(await ExactAsync(node, scenario, changes.GetValueOrDefault(node.Id, Delta.None), calendar) is { } entry ? [entry] : []);
        }

        return entries;
    }

    private async Task<BoardEntry?> ExactAsync(Node node, Scenario? scenario, Delta change, LocalCalendar calendar) =>
        await views.OfAsync(node, scenario, change) is { } view ? new BoardEntry(node, view.Outline, view.LimitMw, calendar) : null;

    private async Task<BoardEntry?> StoredAsync(Node node, Ratings ratings, LocalCalendar calendar)
    {
        byte[]? block = await forecasts.OutlineAsync(node.Id);
        Outline? outline = block is { Length: > 0 } ? Outline.FromBytes(block) : null;
        return block is null ? await ExactAsync(node, null, Delta.None, calendar) : outline is null ? null : new BoardEntry(node, outline, ratings.LimitOf(node, outline.Range), calendar);
    }
}
