using Orleans.Concurrency;
using Orleans.Streams;
using Orleans.Streams.Core;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What a scenario does at one node, as the hub sends it.</summary>
/// <param name="Revision">The scenario's latest that has reached the node.</param>
/// <param name="LargestChangeMw">The change in net flow of the largest size.</param>
/// <param name="ChangeMwh">The change in net energy over the forecast.</param>
[GenerateSerializer, Immutable, Alias("scenario-update")]
internal sealed record ScenarioUpdate(string Scenario, string Node, int Revision, double LargestChangeMw, double ChangeMwh)
{
    public static ScenarioUpdate Of(string scenario, string node, int revision, Delta change) => new(
        scenario, node, revision, Math.Round(change.Range.Times.Select(change.NetAt).DefaultIfEmpty().MaxBy(Math.Abs), 9) + 0, Math.Round(change.Range.Times.Sum(change.NetAt) / 2, 9) + 0);
}

/// <summary>One node in one scenario. It exists only on the paths that the scenario touches, and stores nothing.</summary>
[Alias("overlay")]
internal interface IOverlayGrain : IGrainWithStringKey
{
    /// <summary>Sets what starts at the node itself.</summary>
    [Alias("set")]
    Task SetAsync(ScenarioContribution own);

    /// <summary>All that has reached it. Its version is the sum of those of the effects in it.</summary>
    [Alias("get")]
    Task<ScenarioContribution> GetAsync();

    [OneWay, Alias("close")]
    Task CloseAsync();
}

[Reentrant, GrainType("overlay"), ImplicitStreamSubscription(StreamUplink.ScenarioNamespace)]
internal sealed class OverlayGrain(NetworkStore networks, IUplink uplink) : Grain, IOverlayGrain, IStreamSubscriptionObserver, IAsyncObserver<Contribution>
{
    private const char Separator = ' ';

    // By child, and the node's own effect under its own id.
    private readonly SortedDictionary<string, ScenarioContribution> parts = new(StringComparer.Ordinal);
    private long epoch;

    private string[] Key => this.GetPrimaryKeyString().Split(Separator, 2);

    private Sweep Publishing => field ??= new Sweep(PublishAsync);

    /// <summary>A scenario's id never holds the separator.</summary>
    public static string KeyOf(string scenario, string node) => $"{scenario}{Separator}{node}";

    public Task OnSubscribed(IStreamSubscriptionHandleFactory handleFactory) => handleFactory.Create<Contribution>().ResumeAsync(this);

    public Task OnErrorAsync(Exception ex) => Task.CompletedTask;

    public Task OnNextAsync(Contribution item, StreamSequenceToken? token = null) => SetAsync((ScenarioContribution)item);

    public Task SetAsync(ScenarioContribution own)
    {
        if (own.Epoch > epoch)
        {
            parts.Clear();
            epoch = own.Epoch;
        }

        if (own.Epoch == epoch && !(parts.GetValueOrDefault(own.Child)?.Version >= own.Version))
        {
            parts[own.Child] = own;
            Publishing.StartAsync().Ignore();
        }

        return Task.CompletedTask;
    }

    public Task<ScenarioContribution> GetAsync() => Task.FromResult(new ScenarioContribution
    {
        Child = Key[1],
        Epoch = epoch,
        Version = parts.Values.Sum(part => part.Version),
        Revision = parts.Values.Select(part => part.Revision).DefaultIfEmpty().Max(),
        Block = parts.Count == 1 ? parts.Values.First().Block : Delta.Sum(parts.Values.Select(part => Delta.FromBytes(part.Block))).ToBytes(),
    });

    public Task CloseAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task PublishAsync()
    {
        Network network = (await networks.CurrentAsync()).Network;
        ScenarioContribution sum = await GetAsync();
        await GrainFactory.GetGrain<IStatusFeedGrain>(IStatusFeedGrain.Key).PublishScenarioAsync(ScenarioUpdate.Of(Key[0], Key[1], sum.Revision, Delta.FromBytes(sum.Block)));
        if (network.Find(Key[1]) is { Parent: { } parent } node && !network.IsInfeed(node))
        {
            await uplink.PublishAsync(KeyOf(Key[0], parent), sum);
        }
    }
}
