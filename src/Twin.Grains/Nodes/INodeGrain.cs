using System.Runtime.CompilerServices;
using Twin.Domain;

namespace Twin.Grains;

/// <summary>One node of the network, keyed by its id.</summary>
[Alias("node")]
internal interface INodeGrain : IGrainWithStringKey
{
    /// <summary>Completes once the readings are stored. A repeat changes nothing; a new value for a time is a revision.</summary>
    [Alias("ingest")]
    Task<IngestCounts> IngestAsync([Immutable] MeterHistory readings);

    /// <summary>Catches up with the network and with whatever the children have stored, and reports its status again.</summary>
    [Alias("reconcile")]
    Task ReconcileAsync();

    /// <summary>Makes and stores the forecast. The children's for this issue must have been made.</summary>
    [Alias("forecast")]
    Task ForecastAsync(RunOrder order);

    /// <summary>Trains a booster if one is due. It is tested, and perhaps adopted, at the next day's first run.</summary>
    [Alias("train")]
    Task TrainAsync();

    /// <summary>Scores past forecasts against whatever has been observed or revised since it last did.</summary>
    [Alias("score")]
    Task ScoreAsync();

    /// <summary>Makes and stores any daily reserve run that is due, training its models first if need be.</summary>
    [Alias("set-reserve"), ResponseTimeout("06:00:00")]
    Task SetReserveAsync();

    /// <summary>Reviews the readings from <paramref name="start"/> on again, as after a ruling on them, and has the model refitted.</summary>
    [Alias("review")]
    Task ReviewAsync(HalfHour start, HalfHour end);

    /// <summary>What the changed weather would add to its own model's forecast. It changes nothing.</summary>
    [Alias("evaluate")]
    [return: Immutable]
    Task<Series> EvaluateAsync(HalfHour issued, [Immutable] ScenarioEvent change);

    [Alias("get-forecast-version")]
    Task<long> GetForecastVersionAsync();

    /// <summary>The <see cref="Models.NodeModelState"/>; null where the node has no model of its own.</summary>
    [Alias("get-model")]
    Task<byte[]?> GetModelAsync();

    [Alias("get-status")]
    Task<NodeStatus> GetStatusAsync();
}

/// <summary>The system, a GSP group, a substation of any level, a transformer or a feeder.</summary>
[Alias("network-node")]
internal interface INetworkNodeGrain : INodeGrain;

[Alias("generator")]
internal interface IGeneratorGrain : INodeGrain;

/// <param name="RefitRequests">A number that has risen since a model was fitted discards the model.</param>
/// <param name="FirstReading">The earliest reading in the twin. Nothing needs modelled generation from before it.</param>
[GenerateSerializer, Immutable, Alias("run-order")]
internal sealed record RunOrder([property: Id(0)] HalfHour Issued, [property: Id(1)] long RefitRequests, [property: Id(2)] HalfHour? FirstReading);

/// <param name="WantsForecast">The readings are the node's first, or a backfill, so its forecast should not wait for the schedule.</param>
[GenerateSerializer, Immutable, Alias("ingest-counts")]
internal readonly record struct IngestCounts([property: Id(0)] int Added, [property: Id(1)] int Revised, [property: Id(2)] int Unchanged, [property: Id(3)] bool WantsForecast)
{
    public static IngestCounts Sum(IEnumerable<IngestCounts> counts) => counts.Aggregate(default(IngestCounts), (sum, one) => sum + one);

    public static IngestCounts operator +(IngestCounts a, IngestCounts b) =>
        new(a.Added + b.Added, a.Revised + b.Revised, a.Unchanged + b.Unchanged, a.WantsForecast || b.WantsForecast);
}

internal static class NodeGrains
{
    /// <summary>Making a reference costs about as much as a call on it.</summary>
    private static readonly ConditionalWeakTable<IGrainFactory, ConditionalWeakTable<Node, INodeGrain>> Made = [];

    public static INodeGrain Of(this IGrainFactory grains, Node node) => Made.GetOrCreateValue(grains).GetOrAdd(
        node, static INodeGrain (node, grains) => node.IsGenerator ? grains.GetGrain<IGeneratorGrain>(node.Id) : grains.GetGrain<INetworkNodeGrain>(node.Id), grains);
}
