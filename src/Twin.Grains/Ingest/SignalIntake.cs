using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The way in for raw signals: their mapping, and samples that may come late and in any order.</summary>
internal sealed class SignalIntake(IGrainFactory grains, SignalStore store, NetworkStore networks, Counters counters)
{
    private const int NodesAtOnce = 64;

    /// <summary>Replaces every mapping of the ids, and works their nodes' readings out again from the stored samples.</summary>
    /// <exception cref="InputException">A node is unknown or the mapping is not consistent, and nothing is stored.</exception>
    public async Task<IngestCounts> MapAsync(IReadOnlyCollection<string> ids, IReadOnlyCollection<Signal> signals)
    {
        Network network = (await networks.CurrentAsync()).Network;
        SignalMap before = await store.MapAsync();
        string[] nodes = [.. signals.Select(signal => network.NodeForReadings(signal.Node).Id).Union(ids.SelectMany(before.WithId).Select(signal => signal.Node))];
        _ = new SignalMap(before.Signals.Except(ids.SelectMany(before.WithId)).Concat(signals));
        await store.ReplaceAsync(ids, signals);
        return await RecomputeAsync(nodes.Select(node => (node, HalfHour.Supported)));
    }

    /// <summary>Completes once the samples, and the readings that they change, are stored.</summary>
    /// <param name="samples">By signal id, which must be mapped.</param>
    public async Task<IngestCounts> AddSamplesAsync(IReadOnlyDictionary<string, SignalSample[]> samples)
    {
        SignalMap map = await store.MapAsync();
        await store.AddSamplesAsync(samples.SelectMany(signal => signal.Value.Select(sample => (signal.Key, sample))));

        // A sample settles the half-hours since the one before it, and holds for those after it.
        return await RecomputeAsync(samples.Where(signal => signal.Value.Length > 0)
            .SelectMany(sent => map.WithId(sent.Key).Select(signal => (signal.Node, Range: new HalfHourRange(
                sent.Value.Min(sample => sample.HalfHour) - signal.HalfHoursHeld, sent.Value.Max(sample => sample.HalfHour) + 1 + signal.HalfHoursHeld))))
            .GroupBy(touched => touched.Node, (node, touched) => (node, touched.Aggregate(default(HalfHourRange), (all, one) => all.Cover(one.Range)))));
    }

    private async Task<IngestCounts> RecomputeAsync(IEnumerable<(string Node, HalfHourRange Range)> work)
    {
        IngestCounts total = default;
        foreach ((string Node, HalfHourRange Range)[] batch in work.Chunk(NodesAtOnce))
        {
            total += IngestCounts.Sum(await Task.WhenAll(batch.Select(one => grains.GetGrain<ISignalGrain>(one.Node).RecomputeAsync(one.Range.Start, one.Range.End))));
        }

        if (total.WantsForecast)
        {
            await counters.IncrementAsync(Counter.RunRequests);
        }

        return total;
    }
}
