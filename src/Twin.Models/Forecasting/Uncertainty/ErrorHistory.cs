using MathNet.Numerics.Distributions;

namespace Twin.Models;

/// <summary>Keeps a model's recent out-of-sample errors, and says what size of error they lead one to expect.</summary>
internal static class ErrorHistory
{
    private const int FewestErrors = HalfHour.PerDay;
    private const int RecentDays = 10;
    private const int NeighbouringSlots = 2;

    /// <summary>The history with later errors added, cut to the days that are kept.</summary>
    public static Series Extend(Series history, Series later)
    {
        HalfHourRange all = history.Range.Cover(later.Range);
        return ErrorSamples.Compact(Series.Layered(new(HalfHour.Max(all.Start, all.End.PlusDays(-ErrorSamples.Days)), all.End), [history, later]));
    }

    public static bool IsEnough(Series history) => history.CountKnown() >= FewestErrors;

    /// <summary>An error's size relative to one a day and a half ahead. Its variance is taken to grow evenly with lead.</summary>
    /// <param name="weatherIsForecast">Whether the weather, too, is less certain further ahead.</param>
    public static double Growth(int lead, bool weatherIsForecast) =>
        Math.Sqrt(1 + ((weatherIsForecast ? 0.2 : 0.04) * (((double)lead / HalfHour.PerDay) - 1.5)));

    /// <summary>Samples whose scale follows the time of day and the size of the latest errors.</summary>
    /// <param name="shape">Any further factor of the scale, over the forecast's range.</param>
    public static ErrorSamples ByTimeOfDay(Series history, Series shape)
    {
        double[] sizes = SizeByTimeOfDay(history);
        Series samples = Series.From(history.Range, time => sizes[time.OfUtcDay] > 0 ? history[time] / sizes[time.OfUtcDay] : double.NaN);
        double recent = Sample.MeanAbsolute(samples.Within(new(history.Range.End.PlusDays(-RecentDays), history.Range.End)).Values);
        double lately = double.IsNaN(recent) ? 1 : (1 + recent) / 2;
        return new ErrorSamples(samples, Series.From(shape.Range, time => shape[time] * lately * sizes[time.OfUtcDay]));
    }

    /// <summary>
    /// Normal errors for a model that has never been checked against a meter. They are spread evenly over the
    /// distribution, and are the same for models of one <paramref name="family"/>, which are taken to miss together.
    /// </summary>
    public static Series Assumed(HalfHour end, double deviation, int family)
    {
        double step = Math.Sqrt(2 + (4 * family));
        var days = new HalfHourRange(end.PlusDays(-ErrorSamples.Days), end);
        double[] byDay = [.. days.UtcDays.Select(day => deviation * Normal.InvCDF(0, 1, 0.005 + (0.99 * (Math.Abs(day) * step % 1))))];
        return Series.From(days, time => byDay[time.UtcDay - days.Start.UtcDay]);
    }

    private static double[] SizeByTimeOfDay(Series history)
    {
        double[] sums = new double[HalfHour.PerDay], counts = new double[HalfHour.PerDay];
        for (HalfHour time = history.Start; time < history.Range.End; time++)
        {
            if (!double.IsNaN(history[time]))
            {
                sums[time.OfUtcDay] += Math.Abs(history[time]);
                counts[time.OfUtcDay]++;
            }
        }

        // The mean of the whole day counts as a few more errors in each half-hour, which steadies a short history.
        const double priorCount = 5;
        double overall = sums.Sum() / counts.Sum();
        return [.. Enumerable.Range(0, HalfHour.PerDay).Select(slot => (Near(sums, slot) + (priorCount * overall)) / (Near(counts, slot) + priorCount))];

        static double Near(double[] values, int slot) =>
            Enumerable.Range(slot + HalfHour.PerDay - NeighbouringSlots, (2 * NeighbouringSlots) + 1).Sum(near => values[near % HalfHour.PerDay]);
    }
}
