using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What a parent has heard of its children's observations, and how much of that is in its own.</summary>
/// <param name="applied">By child, the history version that the parent's observations include. Updated in place.</param>
internal sealed class ChildHistories(HistoryStore store, Dictionary<string, long> applied)
{
    private readonly Dictionary<string, Heard> heard = [];

    /// <returns>False for a repeat or an outdated contribution.</returns>
    public bool Hear(HistoryContribution contribution) => Hear(contribution.Child, contribution.Version, contribution);

    /// <summary>Learns a child's version from storage, as when its event was lost.</summary>
    public bool Hear(NodeHead head) => Hear(head.Node, head.HistoryVersion, null);

    /// <summary>The days that changed below since they were last applied, and an action that marks them applied.</summary>
    public async Task<(HashSet<int> Days, Action MarkApplied)> PendingAsync(IEnumerable<Node> children)
    {
        HashSet<int> days = [];
        List<(string Child, long Version)> reached = [];
        foreach (Node child in children)
        {
            long since = applied.GetValueOrDefault(child.Id);
            if (!heard.TryGetValue(child.Id, out Heard latest) || latest.Version <= since)
            {
                continue;
            }

            reached.Add((child.Id, latest.Version));
            days.UnionWith(latest.Contribution is { } sent && sent.ElsewhereVersion <= since
                ? sent.Recent.Range.UtcDays.Where((_, i) => sent.DayVersions[i] > since)
                : await store.DaysChangedAfterAsync(child.Id, since));
        }

        return (days, () => reached.ForEach(child => applied[child.Child] = child.Version));
    }

    /// <summary>From the child's latest contribution where that covers the range, and otherwise from its stored history.</summary>
    public async ValueTask<Observations> ObservationsAsync(string child, HalfHourRange range) =>
        heard.GetValueOrDefault(child).Contribution?.Recent is { } recent && recent.Range.Intersect(range) == range
            ? recent
            : await store.ObservationsAsync(child, range);

    private bool Hear(string child, long version, HistoryContribution? contribution)
    {
        long known = heard.GetValueOrDefault(child).Version;
        if (version > known || (version == known && contribution is not null))
        {
            heard[child] = new Heard(version, contribution);
        }

        return version > known;
    }

    private readonly record struct Heard(long Version, HistoryContribution? Contribution);
}
