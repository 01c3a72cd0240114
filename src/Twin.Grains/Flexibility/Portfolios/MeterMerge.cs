using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>New readings for some units.</summary>
/// <param name="HalfHours">kWh by unit.</param>
[GenerateSerializer, Immutable, Alias("meter-batch")]
internal sealed record MeterBatch([property: Id(0)] Dictionary<string, Series> HalfHours, [property: Id(1)] MeterPart[] Parts);

/// <summary>Lays new readings over a shard's stored ones.</summary>
internal static class MeterMerge
{
    /// <summary>The batch's half-hours, with each that it has parts of worked out from all of that one's parts, scaled up where some are missing.</summary>
    public static async Task<Dictionary<string, Series>> ResampleAsync(MeterBatch batch, MeterStore store)
    {
        Dictionary<string, Series> sent = new(batch.HalfHours);
        foreach (IGrouping<string, MeterPart> unit in batch.Parts.GroupBy(part => part.Unit))
        {
            var touched = unit.Select(part => part.Reading.HalfHour).ToHashSet();
            var range = new HalfHourRange(touched.Min(), touched.Max() + 1);
            ILookup<HalfHour, MeterPart> parts = unit.Reverse().Concat(await store.PartsAsync(unit.Key, range)).DistinctBy(part => part.Reading.Minute)
                .OrderBy(part => part.Reading.Minute).ToLookup(part => part.Reading.HalfHour);
            Series whole = sent.GetValueOrDefault(unit.Key, Series.Empty), joined = Series.From(range, time =>
                touched.Contains(time) ? parts[time].Sum(part => part.Reading.Kwh) * MeterReading.MinutesInAHalfHour / parts[time].Sum(part => part.Minutes) : double.NaN);
            sent[unit.Key] = Series.Layered(range.Cover(whole.Range), [joined, whole]);
        }

        return sent;
    }

    /// <param name="stored">Over the whole weeks that were sent.</param>
    /// <param name="affected">The shards whose baselines rest on this unit's meter.</param>
    public static IngestCounts AddTo(MeterWrite write, string unit, Series sent, Series stored, IReadOnlyList<(string Portfolio, int Shard)> affected)
    {
        (int added, int revised, int unchanged) = (0, 0, 0);
        HashSet<int> days = [];
        foreach (HalfHourRange week in MeterStore.WeeksOf(sent.Range))
        {
            double[] merged = stored.Slice(week).Values.ToArray();
            int before = added + revised;
            foreach (HalfHour time in week.Intersect(sent.Range).Times.Where(time => !double.IsNaN(sent[time])))
            {
                (double old, merged[time - week.Start]) = (stored[time], (float)sent[time]);
                if (old == merged[time - week.Start])
                {
                    unchanged++;
                    continue;
                }

                (added, revised) = double.IsNaN(old) ? (added + 1, revised) : (added, revised + 1);
                write.Replaced.AddRange(double.IsNaN(old) ? [] : [(unit, time, old)]);
                days.Add(time.UtcDay);
            }

            write.Weeks.AddRange(added + revised == before ? [] : [(unit, new Series(week.Start, merged))]);
        }

        write.Changes.UnionWith(from shard in affected from day in days select (shard.Portfolio, new FlexChange(shard.Shard, day)));
        return new IngestCounts(added, revised, unchanged, WantsForecast: false);
    }
}
