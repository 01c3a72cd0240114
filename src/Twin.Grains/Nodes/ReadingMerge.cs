using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Readings laid over a node's stored ones.</summary>
/// <param name="Days">The UTC days that changed, each in full.</param>
internal sealed record ReadingMerge(Dictionary<int, MeterHistory> Days, List<ReplacedReading> Replaced, IngestCounts Counts)
{
    public static ReadingMerge None { get; } = new([], [], default);

    /// <summary>An optional value that a reading leaves out keeps its stored value.</summary>
    public static ReadingMerge Of(IReadOnlyDictionary<int, MeterHistory> storedDays, MeterHistory sent, DateTimeOffset now)
    {
        Dictionary<int, MeterHistory> days = [];
        List<ReplacedReading> replaced = [];
        int added = 0, unchanged = 0;
        foreach (int day in sent.Mw.Range.UtcDays)
        {
            MeterHistory stored = storedDays.GetValueOrDefault(day, MeterHistory.Empty), part = sent.Within(HalfHourRange.OfUtcDay(day));
            var merged = MeterHistory.Layered([stored, part]);
            foreach (HalfHour time in part.Readings().Select(reading => reading.Time))
            {
                if (merged[time].Equals(stored[time]))
                {
                    unchanged++;
                    continue;
                }

                days[day] = merged;
                if (double.IsNaN(stored.Mw[time]))
                {
                    added++;
                }
                else
                {
                    replaced.Add(new ReplacedReading(stored[time], now));
                }
            }
        }

        return new ReadingMerge(days, replaced, new IngestCounts(added, replaced.Count, unchanged, WantsForecast: false));
    }
}
