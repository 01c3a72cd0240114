using System.Diagnostics;
using System.Text.Json.Serialization;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Scores each baseline method on real homes, and times one unit's baseline.</summary>
internal static class BaselineBenchmark
{
    private const double TargetShareOfBl01 = 0.95, TargetBias = 0.02, TargetMs = 0.4;

    private static readonly RealCase Homes = new("london-homes", new(2013, 5, 1), new(2013, 12, 30));

    public static bool Run()
    {
        if (!RealCase.IsPresent())
        {
            return true;
        }

        Case source = CaseReader.Read(Homes.Folder);
        (Errors bl01, _) = Measure(source, BaselineMethod.Bl01);
        Measure(source, BaselineMethod.FourWeek);
        (Errors regression, double ms) = Measure(source, BaselineMethod.Regression);
        (double unit, double portfolio) = (regression.Unit / bl01.Unit, regression.Portfolio / bl01.Portfolio);
        Console.WriteLine($"regression over BL01: {unit:F3} / {portfolio:F3}");
        return unit <= TargetShareOfBl01 && portfolio <= TargetShareOfBl01 && Math.Abs(regression.Bias) <= TargetBias && ms < TargetMs;
    }

    private static (Errors Errors, double Ms) Measure(Case source, BaselineMethod method)
    {
        var baselines = new CaseBaselines(source, new BaselineRule(method));
        Errors errors = Homes.Judge<Errors>("baseline", text =>
        {
            var writer = new BaselineWriter(text);
            for (DateOnly day = Homes.From; day <= Homes.To; day = day.AddDays(1))
            {
                writer.Write(source.Calendar.Day(day), source.Flex.Units.Zip(baselines.On(day).Select(baseline => baseline.Kwh)));
            }
        });
        (double ms, double bytes) = Time(source, method, days: 1);
        Console.WriteLine(
            $"{EnumNames.Of(method),-11} unit {errors.Unit:F4}  portfolio {errors.Portfolio:F4}  bias {errors.Bias:+0.0%;-0.0%}  {errors.Rows:N0} rows;  "
            + $"{ms:F3} ms and {bytes / 1000:F0} kB a unit, {Time(source, method, days: 10).Ms:F3} ms for ten days");
        return (errors, ms);
    }

    /// <summary>The median of many passes on one thread, with no event days, so that the whole history is fitted.</summary>
    private static (double Ms, double Bytes) Time(Case source, BaselineMethod method, int days)
    {
        var baseliner = new Baseliner(new BaselineRule(method), source.Calendar, new DateOnly(2013, 6, 3), days, new SiteWeather(source.Weather), new HashSet<DateOnly>());
        Series[] meters = [.. source.Flex.Meters.Values.Where(meter => baseliner.For(meter).SetAside is null)];
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        double[] passes = [.. Enumerable.Range(0, 51).Select(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            Array.ForEach(meters, meter => baseliner.For(meter));
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds / meters.Length;
        })];
        return (Sample.RoughMedian(passes), (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / passes.Length / meters.Length);
    }

    private sealed record Errors(int Rows, [property: JsonPropertyName("unit_mae")] double Unit, [property: JsonPropertyName("portfolio_mae")] double Portfolio, double Bias);
}
