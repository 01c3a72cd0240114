using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Turns one node's raw samples into its readings. Keyed by the node's id.</summary>
[Alias("signals")]
internal interface ISignalGrain : IGrainWithStringKey
{
    /// <summary>Works out the half-hours from <paramref name="start"/> up to <paramref name="end"/> again, and stores them as readings.</summary>
    [Alias("recompute")]
    Task<IngestCounts> RecomputeAsync(HalfHour start, HalfHour end);
}

/// <summary>Not reentrant, so a reading made from older samples can never overtake one made from newer.</summary>
[GrainType("signals")]
internal sealed class SignalGrain(SignalStore store, NetworkStore networks, TwinClock clock) : Grain, ISignalGrain
{
    private const int HalfHoursAtOnce = 366 * HalfHour.PerDay;

    public async Task<IngestCounts> RecomputeAsync(HalfHour start, HalfHour end)
    {
        Node? node = (await networks.CurrentAsync()).Network.Find(this.GetPrimaryKeyString());
        Signal[] signals = [.. (await store.MapAsync()).OfNode(this.GetPrimaryKeyString())];
        HalfHourRange sampled = default;
        HalfHour finished = clock.Current;
        foreach (Signal signal in signals)
        {
            // Energy is sent for a finished period. Any other sample shows only that the half-hours before its own have ended.
            HalfHourRange span = await store.SpanAsync(signal.Id);
            sampled = span.IsEmpty ? sampled : sampled.Cover(new HalfHourRange(span.Start, span.End + signal.HalfHoursHeld));
            finished = HalfHour.Max(finished, signal.Unit.Quantity == Quantity.Energy ? span.End : span.End - 1);
        }

        HalfHourRange whole = sampled.Intersect(new HalfHourRange(start, HalfHour.Min(end, finished)));
        IngestCounts total = default;
        for (HalfHour from = whole.Start; node is not null && from < whole.End; from += HalfHoursAtOnce)
        {
            HalfHourRange range = whole.Intersect(HalfHourRange.Of(from, HalfHoursAtOnce));
            List<MeasuredSignal> measured = [];
            foreach (Signal signal in signals)
            {
                measured.Add(new MeasuredSignal(signal, signal.Means(await store.SamplesAsync(signal, range), range)));
            }

            MeterHistory power = PowerFromSignals.Combine(measured, range);
            static Series Believable(Series values) => values.Map(value => Math.Abs(value) <= Reading.LargestMw ? value : double.NaN);
            var readings = MeterHistory.From([.. (power with { Mw = Believable(power.Mw), Mvar = Believable(power.Mvar) }).Readings()]);
            total += readings.Mw.Length == 0 ? default : await GrainFactory.Of(node).IngestAsync(readings);
        }

        return total;
    }
}
