using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Benchmarks;

/// <summary>The same work as the twin's, without the twin.</summary>
internal static class Baselines
{
    private const int SampledFeeders = 250, SampledRows = 1_000_000, RowsInACommit = 100_000;

    /// <summary>The seconds that every feeder's model takes for the third day's first run on all cores, scaled up from a sample.</summary>
    public static double Models(GeneratedArea area, HalfHourRange history)
    {
        HalfHourRange all = new(history.Start, history.End.PlusDays(2));
        (Node Feeder, Series Mw)[] sample = [.. area.Readings(all, SampledFeeders)];
        Observations[] observed = [.. sample.Select(one => Disaggregation.ForNetworkNode(area.Network, one.Feeder, all, one.Mw, all.Start, _ => Observations.Empty))];
        var states = new NodeModelState?[sample.Length];
        double Run(HalfHour issued)
        {
            Dictionary<string, SiteWeather> weather = area.Weather(new HalfHourRange(history.Start, issued)).GroupBy(run => run.Site).ToDictionary(site => site.Key, site => new SiteWeather(site));
            long started = Stopwatch.GetTimestamp();
            Parallel.For(0, sample.Length, i =>
            {
                var context = new ForecastContext(area.Network, sample[i].Feeder, LocalCalendar.England, weather[area.Network.WeatherSiteOf(sample[i].Feeder.Id)!], issued);
                ModelRun run = NodeModel.Run(states[i], context, observed[i], MeterHistory.Empty with { Mw = sample[i].Mw });
                states[i] = run.State;
                _ = ForecastComposer.Compose(area.Network, sample[i].Feeder, issued, run.Forecast, _ => null)!.ToForecast().Ensemble ?? throw new InvalidOperationException("the baseline left out the members");
            });
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        _ = Run(history.End) + Run(history.End.PlusDays(1));
        return Run(all.End) * area.Feeders.Length / sample.Length;
    }

    /// <summary>Readings a second, a row each, by prepared statements in large commits to the twin's own database.</summary>
    public static async Task<double> InsertsAsync(Database database, GeneratedArea area, HalfHourRange history)
    {
        (string Node, int Time, double Mw)[] rows = [.. area.Readings(history).SelectMany(one => history.Times.Select(time => (one.Feeder.Id, time.Index, one.Mw[time]))).Take(SampledRows)];
        await database.WriteAsync(transaction => transaction.Execute("CREATE TABLE bare (node TEXT, time INTEGER, mw REAL, PRIMARY KEY (node, time))"));
        long started = Stopwatch.GetTimestamp();
        foreach ((string Node, int Time, double Mw)[] batch in rows.Chunk(RowsInACommit))
        {
            await database.WriteAsync(transaction => Array.ForEach(batch, row => transaction.Queue("INSERT INTO bare VALUES (@p0, @p1, @p2)", row.Node, row.Time, row.Mw)));
        }

        double rate = rows.Length / Stopwatch.GetElapsedTime(started).TotalSeconds;
        await database.WriteAsync(transaction => transaction.Execute("DROP TABLE bare"));
        return rate;
    }

    /// <summary>A web server on loopback that answers everything with the bytes.</summary>
    public static async Task<WebApplication> ServeAsync(byte[] reply)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        WebApplication app = builder.Build();
        app.MapGet("{*path}", () => Results.Bytes(reply, "application/json"));
        await app.StartAsync();
        return app;
    }
}
