namespace Twin.Host;

/// <summary>What goes wrong between the network and its readings: now and then a meter misbehaves, or load is switched between feeders.</summary>
internal sealed class SimulatedFaults(Noise noise, Network network)
{
    private const double FaultsADay = 0.03, TransfersABlock = 0.06, ShareTransferred = 0.45;
    private const int BlockDays = 6;

    /// <param name="flows">The true flows, over whole UTC days.</param>
    public Series AsRead(Node node, Dictionary<string, Series> flows, HalfHourRange range)
    {
        Node[] feeders = node is { Kind: NodeKind.Feeder, NormallyOpen: false } ? [.. network.FedBy(node.Parent!).Where(other => other is { Kind: NodeKind.Feeder, NormallyOpen: false })] : [];
        (Noise meter, Noise switching) = (noise.For(node.Id), noise.For("switching").For(node.Parent ?? ""));
        return Series.From(range, time => Misread(meter.For(time.UtcDay), flows[node.Id], time) + Switched(switching, node, feeders, flows, time));
    }

    /// <summary>At most one fault a day, which ends within the day.</summary>
    private static double Misread(Noise day, Series truth, HalfHour time)
    {
        if (day.Uniform() >= FaultsADay)
        {
            return truth[time];
        }

        HalfHour start = time.UtcMidnight + (int)(20 * day.Uniform(1)), end = start + 10 + (int)(17 * day.Uniform(2));
        return time < start || time > end ? truth[time] : (int)(6 * day.Uniform(3)) switch
        {
            0 => time == start ? 3.5 * truth[time] : truth[time],
            1 => 0.002 * day.White(time.Index),
            2 => truth[start],
            3 => double.Lerp(truth[start], truth[end], (time - start) / (double)(end - start)),
            4 => -truth[time],
            _ => double.NaN,
        };
    }

    /// <summary>For one to four days, part of one feeder's load moves to the next, and their primary sees no change.</summary>
    private static double Switched(Noise switching, Node node, Node[] feeders, Dictionary<string, Series> flows, HalfHour time)
    {
        Noise block = switching.For(time.UtcDay / BlockDays);
        HalfHour start = HalfHour.StartOfDay(time.UtcDay / BlockDays * BlockDays) + (int)(HalfHour.PerDay * block.Uniform(1));
        if (feeders.Length < 2 || block.Uniform() >= TransfersABlock || !HalfHourRange.Of(start, (int)(HalfHour.PerDay * (1 + (3 * block.Uniform(2))))).Contains(time))
        {
            return 0;
        }

        int giver = (int)((feeders.Length - 1) * block.Uniform(3));
        return ShareTransferred * flows[feeders[giver].Id][time] * (node.Id == feeders[giver].Id ? -1 : node.Id == feeders[giver + 1].Id ? 1 : 0);
    }
}
