using System.Diagnostics;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Estimates hidden solar in the real cases, one of them with a metered farm withheld so that the answer is known.</summary>
internal static class HiddenSolarBenchmark
{
    private const string Cases = "../shared/cases";
    private const double TargetSeconds = 1;

    public static bool Run()
    {
        if (!Directory.Exists(Cases))
        {
            Console.WriteLine($"hidden solar is skipped: it needs {Cases}");
            return true;
        }

        Case stentaway = CaseReader.Read($"{Cases}/stentaway"), southwest = CaseReader.Read($"{Cases}/southwest");
        Series net = stentaway.Readings["stentaway"].Mw, farm = stentaway.Readings["solar-farm"].Mw;
        double[] seconds =
        [
            Report("stentaway, farm withheld", stentaway, "stentaway", net, farm),
            Report("stentaway, farm added back", stentaway, "stentaway", Series.From(net.Range, time => net[time] + farm[time])),
            Report("the farm alone", stentaway, "stentaway", farm.Map(mw => -mw), farm),
            Report("staplegrove-905", southwest, "staplegrove-905", southwest.Readings["staplegrove-905"].Mw),
            Report("geevor-52", southwest, "geevor-52", southwest.Readings["geevor-52"].Mw),
        ];
        return seconds.Max() <= TargetSeconds;
    }

    private static double Report(string name, Case data, string id, Series demand, Series? truth = null)
    {
        var weather = new SiteWeather(data.Weather.Where(run => run.Site == data.Network.WeatherSiteOf(id)));
        Series irradiance = weather.KnownAt(demand.Range.End, demand.Range)[WeatherVariable.Irradiance];
        long started = Stopwatch.GetTimestamp();
        HiddenSolarEstimate estimate = HiddenSolar.Estimate(demand, irradiance, data.Network.LocationOf(id), data.Calendar);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        HiddenSolarEstimate blind = HiddenSolar.Estimate(demand, Series.Empty, data.Network.LocationOf(id), data.Calendar);
        Console.WriteLine($"{name}, {demand.Length / HalfHour.PerDay} days in {seconds:F2} s: {Describe(estimate, truth)}; without irradiance {Describe(blind, truth)}");
        return seconds;
    }

    private static string Describe(HiddenSolarEstimate estimate, Series? truth)
    {
        string found = estimate.Found ? $"{estimate.CapacityMw:F2} ± {estimate.StandardErrorMw:F2} MW" : "none";
        if (truth is null)
        {
            return found;
        }

        HalfHour[] times = [.. truth.Range.Times.Where(time => !double.IsNaN(truth[time] + estimate.OutputMw[time]))];
        double energy = times.Sum(time => estimate.OutputMw[time]) / times.Sum(time => truth[time]);
        return $"{found} ({100 * energy:F0}% of the farm's energy, MAE {times.Average(time => Math.Abs(estimate.OutputMw[time] - truth[time])):F2} MW)";
    }
}
