using System.Diagnostics;
using Twin.Domain;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Times ATLAS on one and ten years of a faulty simulated primary, beside a plain pass over the same values.</summary>
internal static class AtlasBenchmark
{
    private const double TargetMs = 5, LargestGrowth = 15;

    public static bool Run()
    {
        (double year, double plainYear) = Measure(years: 1);
        (double decade, double plainDecade) = Measure(years: 10);
        Console.WriteLine($"one substation-year: {year:F2} ms, beside {plainYear:F3} ms for a plain pass; the target is {TargetMs} ms");
        Console.WriteLine($"ten years: {decade:F2} ms, beside {plainDecade:F3} ms; ATLAS takes {decade / year:F1} times as long and the plain pass {plainDecade / plainYear:F1}");
        return year <= TargetMs && decade <= LargestGrowth * year;
    }

    private static (double Atlas, double Plain) Measure(int years)
    {
        Series raw = FaultyDemand(years);
        return (MedianMs(() => Atlas.Clean(raw, LocalCalendar.England, AtlasSettings.For(SubstationLevel.Primary, raw))), MedianMs(() => PlainPass(raw)));
    }

    /// <summary>The least that a cleaner could do: a copy held within three standard deviations of the mean.</summary>
    private static Series PlainPass(Series raw)
    {
        double mean = AtlasMoments.Mean(raw.Values), reach = 3 * AtlasMoments.Deviation(raw.Values);
        return raw.Map(mw => Math.Clamp(mw, mean - reach, mean + reach));
    }

    /// <summary>Runs for two seconds, so that most runs are of fully compiled code.</summary>
    private static double MedianMs(Func<object> work)
    {
        List<double> times = [];
        for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began).TotalSeconds < 2;)
        {
            long started = Stopwatch.GetTimestamp();
            GC.KeepAlive(work());
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return times.Order().ElementAt(times.Count / 2);
    }

    private static Series FaultyDemand(int years)
    {
        var random = new Random(1);
        return Series.From(HalfHourRange.Of(HalfHour.StartOf(new DateOnly(2012, 1, 1)), years * 365 * HalfHour.PerDay), time =>
        {
            double mw = 10 - (3 * double.CosPi(time.OfUtcDay / 24.0)) + (2 * double.CosPi(2 * Seasons.ShareOfYear(time))) + (0.5 * random.NextDouble());
            return (time.UtcDay % 60) switch
            {
                7 or 8 => 0,
                20 => double.NaN,
                >= 40 and < 44 => 1.6 * mw,
                _ => random.Next(500) == 0 ? 4 * mw : mw,
            };
        });
    }
}
