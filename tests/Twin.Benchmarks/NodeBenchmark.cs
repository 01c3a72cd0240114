using System.Diagnostics;
using Twin.Domain;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Times the first forecasts of many feeders with a short history, and then their daily runs, on one thread.</summary>
internal static class NodeBenchmark
{
    private const int Feeders = 170, HistoryDays = 120, LaterDays = 10;

    /// <summary>A first run fits twice, to have errors out of sample.</summary>
    private const double TargetFits = 3;

    public static bool Run()
    {
        var random = new Random(1);
        HalfHour issued = HalfHour.StartOf(new DateOnly(2024, 3, 1));
        var all = new HalfHourRange(issued.PlusDays(-HistoryDays), issued.PlusDays(LaterDays + 10));
        double Wave(HalfHour time, double period) => double.SinPi(2 * time.Index / period);
        var frame = new WeatherFrame(variable => variable switch
        {
            WeatherVariable.Temperature => Series.From(all, time => 8 + (4 * Wave(time, 530)) + (2 * Wave(time, 48)) + random.NextDouble()),
            WeatherVariable.Irradiance => Series.From(all, time => Math.Max(0, 400 * Wave(time - 12, 48) * random.NextDouble())),
            WeatherVariable.WindSpeed => Series.From(all, time => 5 + (3 * Wave(time, 310)) + random.NextDouble()),
            _ => Series.Empty,
        });
        var weather = new SiteWeather([new WeatherRun("site", null, null, frame)]);
        var node = new Node("feeder", NodeKind.Feeder, null, "Feeder") { Location = new GeoPoint(51.7, -1.3) };
        var network = new Network([node]);
        Observations[] histories = [.. Enumerable.Range(0, Feeders).Select(_ => Disaggregation.ForNetworkNode(
            network,
            node,
            all,
            Series.From(all, time => 3 + Wave(time - 20, 48) - (0.05 * frame[WeatherVariable.Temperature][time]) + (0.3 * random.NextDouble())),
            all.Start,
            _ => Observations.Empty))];

        var states = new NodeModelState?[Feeders];
        int sharedBytes = 0;
        double RunAll(int day)
        {
            long started = Stopwatch.GetTimestamp();
            var context = new ForecastContext(network, node, LocalCalendar.England, weather, issued.PlusDays(day));
            for (int i = 0; i < Feeders; i++)
            {
                ModelRun run = NodeModel.Run(states[i], context, histories[i], MeterHistory.Empty);
                states[i] = run.State;
                sharedBytes = ForecastComposer.Compose(network, node, context.Issued, run.Forecast, _ => null)!.ToBytes().Length;
            }

            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        long fitsStarted = Stopwatch.GetTimestamp();
        var firstContext = new ForecastContext(network, node, LocalCalendar.England, weather, issued);
        Array.ForEach(histories, history => DemandModel.Fit(firstContext, history.Select(point => point.Net).KnownBefore(issued)));
        double fits = Stopwatch.GetElapsedTime(fitsStarted).TotalSeconds;
        double first = RunAll(0), daily = Enumerable.Range(1, LaterDays).Select(RunAll).Order().ElementAt(LaterDays / 2);
        Console.WriteLine($"first forecasts of {Feeders} feeders with {HistoryDays} days each: {first:F1} s; one bare fit of each takes {fits:F1} s, and the target is {TargetFits} times that");
        Console.WriteLine($"a daily run, composed and encoded: {1000 * daily / Feeders:F2} ms a feeder");
        Console.WriteLine($"state {states[0]!.ToBytes().Length / 1000} kB, shared forecast {sharedBytes / 1000} kB");
        return first <= TargetFits * fits;
    }
}
