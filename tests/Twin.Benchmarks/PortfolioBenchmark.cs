using System.Diagnostics;
using Twin.Domain;
using Twin.Grains;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Baselines a simulated portfolio of 100,000 homes through the real grains and database, beside the bare model on the same readings.</summary>
internal static class PortfolioBenchmark
{
    private const int Homes = 100_000, HomesInAnUpload = 2000;
    private const double TargetSeconds = 60, TargetGb = 4;

    private static readonly HalfHour Now = HalfHour.Parse("2024-02-05T00:00Z");
    private static readonly HalfHourRange Past = new(Now.PlusDays(-Baseliner.HistoryDays), Now);

    public static async Task<bool> RunAsync()
    {
        await using BenchmarkTwin twin = await BenchmarkTwin.StartAsync(Now);
        var range = new HalfHourRange(Past.Start.PlusDays(-5), Now.PlusDays(10));
        Series celsius = Series.From(range, time => 6 + (4 * Math.Sin(time.Index / 150.0)));
        WeatherRun weather = new("site", null, null, new WeatherFrame(variable => variable == WeatherVariable.Temperature ? celsius : Series.Empty));
        await twin.Service<Intake>().ChangeNetworkAsync(network => network.With([new Node("gsp", NodeKind.Gsp, null, "GSP") { WeatherSite = "site" }, new Node("homes", NodeKind.Portfolio, "gsp", "Homes")]));
        await twin.Service<Intake>().AddWeatherAsync([weather]);

        Series usual = Series.From(Past, time => 0.3 - (0.1 * double.CosPi(time.OfUtcDay / 24.0)) - (0.01 * celsius[time]));
        Series Simulate(Random random) => usual.Map(kwh => kwh * 2 * random.NextDouble());
        var clock = Stopwatch.StartNew();
        foreach (int[] homes in Enumerable.Range(0, Homes).Chunk(HomesInAnUpload))
        {
            await twin.Service<FlexIntake>().AddAsync(new FlexData(
                [.. homes.Select(home => new FlexUnit($"home-{home:000000}", "homes", FlexUnit.DefaultClass, 1))], homes.ToDictionary(home => $"home-{home:000000}", home => Simulate(new Random(home))), []));
        }

        Console.WriteLine($"stored {Homes:N0} simulated homes with {Baseliner.HistoryDays} days each in {clock.Elapsed.TotalSeconds:F0} s and {twin.DatabaseGb:F1} GB of disk");
        clock.Restart();
        await twin.Service<IGrainFactory>().GetGrain<IFlexScheduleGrain>(IFlexScheduleGrain.Key).CatchUpAsync();
        FlexArea area = await twin.Service<IGrainFactory>().GetGrain<IFlexAreaGrain>("gsp").GetAsync(checkStorage: true);
        (double seconds, double peakGb) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 / 1e9);

        Series[] sample = [.. Enumerable.Range(0, HomesInAnUpload).Select(home => Simulate(new Random(home)))];
        var baseliner = new Baseliner(BaselineRule.Default, LocalCalendar.England, new DateOnly(2024, 2, 5), ClassOutlook.Days, new SiteWeather([weather]), new HashSet<DateOnly>());
        clock.Restart();
        Parallel.For(0, Homes, home => baseliner.For(sample[home % sample.Length]));
        Console.WriteLine($"{area.Classes[0].BaselinedHomes:N0} baselines of {ClassOutlook.Days} days, read, made and summed at the GSP: {seconds:F1} s; the model alone takes {clock.Elapsed.TotalSeconds:F1} s");
        Console.WriteLine($"peak memory {peakGb:F2} GB; the targets are {TargetSeconds} s and {TargetGb} GB");
        return area.Classes[0].BaselinedHomes == Homes && seconds < TargetSeconds && peakGb < TargetGb;
    }
}
