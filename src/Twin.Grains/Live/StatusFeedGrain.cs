using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Utilities;

namespace Twin.Grains;

/// <summary>A host that serves live clients.</summary>
[Alias("status-observer")]
internal interface IStatusObserver : IGrainObserver
{
    [OneWay, Alias("on-statuses")]
    Task OnStatusesAsync([Immutable] NodeStatus[] statuses);

    [OneWay, Alias("on-scenario")]
    Task OnScenarioAsync(ScenarioUpdate update);
}

/// <summary>Passes node statuses to every host, so that any of them can serve the hub without a backplane.</summary>
[Alias("status-feed")]
internal interface IStatusFeedGrain : IGrainWithStringKey
{
    const string Key = "all";

    /// <summary>Must be renewed within 20 seconds.</summary>
    /// <returns>True where the observer was not subscribed, and so may have missed statuses.</returns>
    [Alias("subscribe"), ResponseTimeout("00:00:10")]
    Task<bool> SubscribeAsync(IStatusObserver observer);

    [Alias("publish"), ResponseTimeout("00:00:10")]
    Task PublishAsync([Immutable] NodeStatus[] statuses);

    [OneWay, Alias("publish-scenario")]
    Task PublishScenarioAsync(ScenarioUpdate update);
}

[GrainType("status-feed")]
internal sealed class StatusFeedGrain(ILogger<StatusFeedGrain> logger) : Grain, IStatusFeedGrain
{
    private readonly ObserverManager<IStatusObserver> observers = new(TimeSpan.FromSeconds(20), logger);

    public Task<bool> SubscribeAsync(IStatusObserver observer)
    {
        observers.ClearExpired();
        int before = observers.Count;
        observers.Subscribe(observer, observer);
        return Task.FromResult(observers.Count > before);
    }

    public Task PublishAsync(NodeStatus[] statuses) => observers.Notify(observer => observer.OnStatusesAsync(statuses));

    public Task PublishScenarioAsync(ScenarioUpdate update) => observers.Notify(observer => observer.OnScenarioAsync(update));
}
