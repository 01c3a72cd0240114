using Twin.Domain;

namespace Twin.Grains;

/// <summary>
/// Walks a service's history in windows from the newest stored data, and then keeps up with it. An empty window moves no
/// cursor: the search goes on past it, and it is asked for again on each of the next days.
/// </summary>
/// <param name="Backfill">How far back the first window starts.</param>
/// <param name="Interval">Between polls, once it has caught up.</param>
/// <param name="Overlap">How far before the newest stored data a window starts, to take in what came late or was revised.</param>
internal sealed record FeedWindows(TimeSpan Backfill, TimeSpan Length, TimeSpan Interval, TimeSpan Overlap)
{
    private const int MostHalvings = 6, GapTries = 5;

    /// <summary>How long after its time the service has the data.</summary>
    public TimeSpan Lag { get; init; }

    /// <summary>False for data that comes only now and then, so that an empty window is no sign of a fault.</summary>
    public bool IsDense { get; init; } = true;

    /// <param name="fetch">Stores the data from one time to another, and gives the time of its newest, or null for none.</param>
    public async Task<FeedStep> StepAsync(FeedPoll poll, Func<DateTimeOffset, DateTimeOffset, Task<DateTimeOffset?>> fetch)
    {
        (FeedCursor cursor, DateTimeOffset horizon) = (poll.Cursor, poll.Now - Lag);
        if (cursor.Gaps.FirstOrDefault(gap => gap.Due <= poll.Now) is { } gap)
        {
            return await AskAgainAsync(poll, gap, fetch);
        }

        DateTimeOffset from = ((DateTimeOffset?[])[cursor.Newest, cursor.SearchedUntil]).Max() ?? horizon - Backfill;
        DateTimeOffset to = ((DateTimeOffset[])[horizon, from + (Length / (1 << cursor.Halvings))]).Min();
        try
        {
            DateTimeOffset? newest = await fetch(((DateTimeOffset[])[cursor.Newest is null ? from : from - Overlap, to]).Min(), to);
            cursor = newest > from ? cursor with { Newest = newest > horizon + Lag ? horizon + Lag : newest, SearchedUntil = null }
                : to < horizon ? cursor with { SearchedUntil = to, Gaps = IsDense ? [.. cursor.Gaps, new FeedGap(from, to, poll.Now.AddDays(1), 0)] : [] }
                : cursor with { SearchedUntil = cursor.Newest is null ? from : cursor.SearchedUntil };
            return to < horizon ? new FeedStep(cursor, poll.Now) : new FeedStep(cursor with { Halvings = 0 }, poll.Next(Interval));
        }
        catch (FeedException e) when (e.Kind == FeedFaultKind.TooMuch && e.RetryAfter is null && cursor.Halvings < MostHalvings && to - from > Length / (2 << cursor.Halvings))
        {
            return new FeedStep(cursor with { Halvings = cursor.Halvings + 1 }, poll.Now, e.Message);
        }
    }

    /// <summary>A gap that fails is put off like one that is still empty, so that it cannot hold up new data.</summary>
    private static async Task<FeedStep> AskAgainAsync(FeedPoll poll, FeedGap gap, Func<DateTimeOffset, DateTimeOffset, Task<DateTimeOffset?>> fetch)
    {
        FeedCursor Leaving(params FeedGap[] rest) => poll.Cursor with { Gaps = [.. poll.Cursor.Gaps.Where(other => other != gap), .. rest] };
        FeedGap[] later = gap.Tries + 1 < GapTries ? [gap with { Due = poll.Now.AddDays(1), Tries = gap.Tries + 1 }] : [];
        try
        {
            return new FeedStep(await fetch(gap.From, gap.To) > gap.From ? Leaving() : Leaving(later), poll.Now);
        }
        catch (InputException e) when (e is not FeedException { Kind: FeedFaultKind.Refused or FeedFaultKind.Outage })
        {
            return new FeedStep(Leaving(later), poll.Now, e.Message);
        }
    }
}
