namespace Twin.Models;

/// <summary>The industry's forecast: the mean of the same local half-hour in the last 6 weeks and 49 to 55 weeks ago.</summary>
internal static class Analogue
{
    private const int RecentWeeks = 6, FirstWeekAgo = 49, WeeksAgo = 7;

    /// <summary>Past the next fit and the horizon of the day before it.</summary>
    private const int DaysPrepared = 45;

    /// <summary>The mean of last year's weeks for the days to come. It is made with each fit, so that other runs need not load a year.</summary>
    public static PackedSeries YearAgo(ForecastContext context, Series history)
    {
        var coming = HalfHourRange.Of(context.Issued, history.Start > context.Issued.PlusDays(DaysPrepared - (7 * FirstWeekAgo)) ? 0 : DaysPrepared * HalfHour.PerDay);
        var clock = new LocalClock(context.Calendar, new HalfHourRange(coming.Start.PlusDays(-7 * (FirstWeekAgo + WeeksAgo)), coming.IsEmpty ? default : coming.End));
        return PackedSeries.Of(coming, Series.From(coming, time => clock.Sum(history, time, FirstWeekAgo, WeeksAgo) is { Count: > 0 } found ? found.Sum / found.Count : double.NaN));
    }

    /// <summary>NaN where there is no like half-hour.</summary>
    public static Series Forecast(Subject subject, PackedSeries yearAgo)
    {
        ForecastContext context = subject.Context;
        var clock = new LocalClock(context.Calendar, subject.Modelled.Range);
        Series settled = subject.Observed.Within(new HalfHourRange(subject.Modelled.Start, context.Issued - context.SettlementGap));
        return Series.From(context.Horizon, time =>
        {
            (double sum, int count) = clock.Sum(settled, time, 1 + ((time - context.Issued + context.SettlementGap) / HalfHour.PerWeek), RecentWeeks);
            return double.IsNaN(yearAgo[0, time]) ? sum / count : (sum + (WeeksAgo * yearAgo[0, time])) / (count + WeeksAgo);
        });
    }

    /// <summary>Steps back whole local weeks, across clock changes.</summary>
    private sealed class LocalClock(LocalCalendar calendar, HalfHourRange range)
    {
        // By UTC day, in half-hours. It is taken at noon, since clocks change at night.
        private readonly int[] offsets = [.. range.UtcDays.Select(day => calendar.ToLocal(HalfHour.StartOfDay(day) + 24).OfDay)];

        public (double Sum, int Count) Sum(Series history, HalfHour time, int firstWeek, int weeks)
        {
            (double sum, int count) = (0, 0);
            for (int week = firstWeek; week < firstWeek + weeks; week++)
            {
                HalfHour then = time.PlusDays(-7 * week);
                double value = history[then + (int)Math.IEEERemainder(Offset(time) - Offset(then), HalfHour.PerDay)];
                (sum, count) = double.IsNaN(value) ? (sum, count) : (sum + value, count + 1);
            }

            return (sum, count);
        }

        private int Offset(HalfHour time) => offsets[Math.Clamp(time.UtcDay - range.Start.UtcDay, 0, offsets.Length - 1)];
    }
}
