using Orleans.Concurrency;
using Twin.Domain;

namespace Twin.Grains;

/// <summary>A generator: its readings where they have come, and its model's output until they do.</summary>
[Reentrant, GrainType("generator")]
internal sealed class GeneratorGrain([PersistentState("generator")] IPersistentState<NodeState> state, NodeServices services)
    : NodeGrain(state, services), IGeneratorGrain
{
    protected override ValueTask<Observations> DeriveAsync(NodePlace here, HistorySlice slice, Series standIn)
    {
        var modelled = Series.Layered(slice.Range, [slice.Stored.Select(point => point.Has(Quality.Measured) ? double.NaN : point.Generation), standIn]);
        return ValueTask.FromResult(Disaggregation.ForGenerator(here.Node, slice.Range, slice.Readings.Mw, modelled));
    }
}
