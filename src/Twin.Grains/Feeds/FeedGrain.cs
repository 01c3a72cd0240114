using Microsoft.Extensions.Logging;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The one poller of a feed in a cluster, keyed by the feed's name. Every host tends it, so it outlives any one of them.</summary>
[Alias("feed")]
internal interface IFeedGrain : IGrainWithStringKey
{
    /// <summary>Starts a pass unless one is running, and does not wait for it.</summary>
    /// <param name="everything">Has this pass or the next poll each item, whatever its schedule.</param>
    [Alias("tend")]
    Task TendAsync(bool everything);
}

[GrainType("feed")]
internal sealed class FeedGrain(IEnumerable<IFeed> feeds, FeedStore store, TwinClock clock, TimeProvider realTime, ILogger<FeedGrain> logger) : Grain, IFeedGrain, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private FeedPoller? poller;
    private Task running = Task.CompletedTask;
    private bool asked;

    public Task TendAsync(bool everything)
    {
        // A silo whose settings lack the feed hands it on to another.
        if (feeds.FirstOrDefault(feed => feed.Name == this.GetPrimaryKeyString()) is not { } feed)
        {
            DeactivateOnIdle();
            return Task.CompletedTask;
        }

        (poller, asked) = (poller ?? new FeedPoller(feed, store, clock, realTime, logger, stopping.Token), asked || everything);
        if (running.IsCompleted)
        {
            (bool all, asked) = (asked, false);
            running = Task.Run(() => poller.PassAsync(all));
        }

        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(2), cancellationToken));
    }

    public void Dispose()
    {
        poller?.Dispose();
        stopping.Dispose();
    }
}
