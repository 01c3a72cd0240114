namespace Twin.Host;

/// <param name="Newest">The time of its newest data.</param>
internal sealed record FeedItemReply(string Label, DateTime? Newest, bool Stale, string? Fault);

/// <param name="State">off, starting, ok, failing (an item's last poll failed), paused (the service is being left alone) or stale.</param>
/// <param name="LagMinutes">The age of the newest data of the item that is furthest behind, of those that should keep coming.</param>
/// <param name="Troubled">The first hundred items that are stale or failing.</param>
internal sealed record FeedReply(
    string Name, string State, DateTime? LastSuccess, double? LagMinutes, long Calls, long Errors, string? LastError, DateTime? LastErrorAt, DateTime? PausedUntil, int Items, IReadOnlyList<FeedItemReply> Troubled);

/// <summary>How the feeds stand, and whose forecasts a stale one touches. It is read from storage at most once a second.</summary>
internal sealed class FeedHealth(FeedSettings settings, FeedStore store, NetworkStore networks, TwinClock clock, TimeProvider realTime)
{
    private const int MostTroubled = 100;

    private readonly string[] on = [.. FeedSetup.Names(settings)];
    private volatile Snapshot? latest;

    public async Task<IReadOnlyList<FeedReply>> FeedsAsync() => (await CurrentAsync()).Feeds;

    /// <summary>One for each stale feed of the node or of any below it, as a forecast's fallbacks are written.</summary>
    public async ValueTask<IEnumerable<string>> WarningsAsync(string node) => on.Length == 0 ? [] : (await CurrentAsync()).Warnings[node];

    private async Task<Snapshot> CurrentAsync()
    {
        if (latest is { } known && realTime.GetElapsedTime(known.Taken).TotalSeconds < 1)
        {
            return known;
        }

        // Others keep the last one while this caller reads the next.
        latest = latest is null ? null : latest with { Taken = realTime.GetTimestamp() };
        (Network network, DateTimeOffset now) = ((await networks.CurrentAsync()).Network, clock.Now);
        List<FeedReply> feeds = [];
        List<(string Node, string Warning)> warnings = [];
        foreach (string name in FeedSetup.AllNames)
        {
            List<FeedItemState> items = on.Contains(name) ? await store.ItemsAsync(name) : [], stale = items.FindAll(item => item.IsStale(now));
            feeds.Add(Describe(name, on.Contains(name) ? await store.StateAsync(name) : new FeedState(), items, now));
            ILookup<string?, string> bySite = (stale.Exists(item => item.Site is not null) ? network.Nodes : []).ToLookup(node => network.WeatherSiteOf(node.Id), node => node.Id);
            warnings.AddRange((
                from item in stale.OrderBy(item => item.Cursor.Newest)
                from id in item.Nodes.Concat(item.Site is null ? [] : bySite[item.Site])
                where network.Find(id) is not null
                from node in network.PathToRoot(id)
                select (node.Id, $"stale-feed: {name} has sent nothing{(item.Cursor.Newest is { } newest ? $" since {newest.UtcDateTime:yyyy-MM-dd HH:mm} UTC" : "")} for {item.Label}")).DistinctBy(warning => warning.Id));
        }

        return latest = new Snapshot(realTime.GetTimestamp(), feeds, warnings.ToLookup(one => one.Node, one => one.Warning));
    }

    private FeedReply Describe(string name, FeedState state, List<FeedItemState> items, DateTimeOffset now)
    {
        bool isPaused = state.PausedUntil > realTime.GetUtcNow();
        return new FeedReply(
            name,
            !on.Contains(name) ? "off" : items.Exists(item => item.IsStale(now)) ? "stale" : isPaused ? "paused" : items.Exists(item => item.Fault is not null) ? "failing" : state.LastSuccess is null ? "starting" : "ok",
            state.LastSuccess?.UtcDateTime, items.Where(item => item.StaleAfter is not null).Max(item => (now - item.Cursor.Newest)?.TotalMinutes) is { } lag ? Math.Max(0, Math.Round(lag)) : null,
            state.Calls, state.Errors, state.LastError, state.LastErrorAt?.UtcDateTime, isPaused ? state.PausedUntil.UtcDateTime : null, items.Count,
            [.. items.Where(item => item.IsStale(now) || item.Fault is not null).Take(MostTroubled).Select(item => new FeedItemReply(item.Label, item.Cursor.Newest?.UtcDateTime, item.IsStale(now), item.Fault))]);
    }

    private sealed record Snapshot(long Taken, IReadOnlyList<FeedReply> Feeds, ILookup<string, string> Warnings);
}
