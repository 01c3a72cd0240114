using Microsoft.Extensions.Logging;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Polls one feed's items as they fall due, a step of each in turn, and backs off from what fails. One pass runs at a time.</summary>
internal sealed partial class FeedPoller(IFeed feed, FeedStore store, TwinClock clock, TimeProvider realTime, ILogger logger, CancellationToken stopping) : IDisposable
{
    /// <summary>So many failures of the service in a row pause the whole feed, so that thousands of items do not each try it.</summary>
    private const int OutagesToPause = 3;
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(30), LongestPause = TimeSpan.FromDays(1);

    private readonly FeedHttp http = new(feed.Limits, realTime, stopping);
    private Dictionary<string, FeedItemState>? items;
    private FeedState state = new();

    /// <param name="everything">Polls each item now, whatever its schedule and its failures. A pause that the service asked for still holds.</param>
    public async Task PassAsync(bool everything)
    {
        try
        {
            for (bool more = true; more; everything = false)
            {
                more = false;
                IReadOnlyList<FeedItem> wanted = await RefreshAsync();
                foreach (FeedItem item in wanted.OrderBy(item => (items![item.Key].Failures, items[item.Key].Due)).ToArray())
                {
                    if (!IsPaused(everything) && (everything || (items![item.Key].Due <= clock.Now && items[item.Key].RetryAt <= realTime.GetUtcNow())))
                    {
                        await StepAsync(item, items![item.Key]);
                        more = true;
                    }
                }
            }
        }
        catch (Exception e)
        {
            // What is in memory may be ahead of what is stored.
            items = null;
            if (!stopping.IsCancellationRequested)
            {
                LogPassFailed(logger, e, feed.Name);
            }
        }
    }

    public void Dispose() => http.Dispose();

    private bool IsPaused(bool asked) =>
        (state.PausedUntil > realTime.GetUtcNow() && !(asked && state.Outages >= OutagesToPause)) || (state.Day == Today && state.CallsToday >= feed.Limits.CallsPerDay);

    private KeyValuePair<string, object?> Tag => new("twin.feed", feed.Name);

    private DateOnly Today => DateOnly.FromDateTime(realTime.GetUtcNow().UtcDateTime);

    /// <summary>Brings the stored items into line with those that are wanted.</summary>
    private async Task<IReadOnlyList<FeedItem>> RefreshAsync()
    {
        if (items is null)
        {
            (state, items) = (await store.StateAsync(feed.Name), (await store.ItemsAsync(feed.Name)).ToDictionary(item => item.Key));
        }

        IReadOnlyList<FeedItem> wanted = await feed.ItemsAsync();
        FeedItemState[] changed =
        [
            .. from item in wanted
               let known = items.GetValueOrDefault(item.Key)
               where known is null || (known.Label, known.Site, known.StaleAfter) != (item.Label, item.Site, item.StaleAfter) || !known.Nodes.SequenceEqual(item.Nodes)
               select (known ?? new FeedItemState(item.Key, clock.Now)) with { Label = item.Label, Nodes = item.Nodes, Site = item.Site, StaleAfter = item.StaleAfter },
        ];
        string[] removed = [.. items.Keys.Except(wanted.Select(item => item.Key))];
        await (changed.Length + removed.Length > 0 ? store.WriteAsync(feed.Name, state, changed, removed) : Task.CompletedTask);
        Array.ForEach(changed, item => items[item.Key] = item);
        Array.ForEach(removed, key => items.Remove(key));
        return wanted;
    }

    private async Task StepAsync(FeedItem item, FeedItemState known)
    {
        using System.Diagnostics.Activity? span = Telemetry.Spans.StartActivity("feed poll")?.SetTag(Tag.Key, Tag.Value);
        try
        {
            FeedStep step = await item.PollAsync(new FeedPoll(known.Cursor, clock.Now, http));
            bool isNews = step.Fault is not null && step.Fault != known.Fault;
            known = known with { Cursor = step.Cursor, Due = step.Due, Failures = 0, RetryAt = default, Fault = step.Fault };
            state = isNews ? Noting(item, step.Fault!) : step.Fault is null ? state with { LastSuccess = realTime.GetUtcNow(), Outages = 0, PausedUntil = default } : state;
        }
        catch (Exception e) when (!stopping.IsCancellationRequested)
        {
            if (e is not InputException)
            {
                LogPassFailed(logger, e, feed.Name);
            }

            string fault = e is InputException ? e.Message : "the twin could not take in the reply; its log has the cause";
            (FeedFaultKind? kind, TimeSpan? asked) = ((e as FeedException)?.Kind, (e as FeedException)?.RetryAfter);
            known = known with { Failures = known.Failures + 1, RetryAt = After(known.Failures, null), Fault = fault };
            state = Noting(item, fault) with { Outages = kind is FeedFaultKind.Outage or FeedFaultKind.TooMuch && asked is null ? state.Outages + 1 : 0 };
            state = kind == FeedFaultKind.Refused || asked is not null ? state with { PausedUntil = After(known.Failures, asked) }
                : state.Outages >= OutagesToPause ? state with { PausedUntil = After(state.Outages - OutagesToPause, null) } : state;
        }

        (int calls, double weight) = http.TakeCount();
        Telemetry.FeedCalls.Add(calls, Tag);
        state = state with { Calls = state.Calls + calls, CallsToday = (state.Day == Today ? state.CallsToday : 0) + weight, Day = Today };
        await store.WriteAsync(feed.Name, state, [items![known.Key] = known]);
    }

    private FeedState Noting(FeedItem item, string fault)
    {
        LogFault(logger, feed.Name, item.Label, fault);
        Telemetry.FeedErrors.Add(1, Tag);
        return state with { Errors = state.Errors + 1, LastError = $"{item.Label}: {fault}", LastErrorAt = realTime.GetUtcNow() };
    }

    /// <summary>The wait that the service asked for, or else one that doubles, scattered so that twins do not return together.</summary>
    private DateTimeOffset After(int earlierFailures, TimeSpan? asked) => realTime.GetUtcNow().AddSeconds(asked > TimeSpan.Zero
        ? Math.Min(asked.Value.TotalSeconds, LongestPause.TotalSeconds)
        : Math.Min(LongestBackOff.TotalSeconds, feed.Limits.RetrySeconds * Math.Pow(2, earlierFailures)) * (1 + (Random.Shared.NextDouble() / 4)));

    [LoggerMessage(LogLevel.Warning, "The feed {Feed} failed at {Item}: {Fault}")]
    private static partial void LogFault(ILogger logger, string feed, string item, string fault);

    [LoggerMessage(LogLevel.Error, "The feed {Feed} could not go on, and will be tried again")]
    private static partial void LogPassFailed(ILogger logger, Exception exception, string feed);
}
