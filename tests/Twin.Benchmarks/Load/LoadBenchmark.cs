using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Domain;
using Twin.Host;

namespace Twin.Benchmarks;

/// <summary>
/// A generated area through the whole program, by its API and with a key: <c>load [FEEDERS [DAYS]]</c>. The clients share
/// the process and its cores. Targets for a size are scaled in line.
/// </summary>
internal sealed class LoadBenchmark(GeneratedArea area, ServedTwin twin)
{
    private const int HistoryDays = 35, Subscribers = 200, Readers = 16;
    private static readonly HalfHourRange History = new(ServedTwin.Start.PlusDays(-HistoryDays), ServedTwin.Start);

    private HalfHour now = ServedTwin.Start;
    private bool met = true;

    private int Size => area.Feeders.Length;

    private string[] ForecastRoutes => [.. area.Network.Nodes.Select(node => $"nodes/{node.Id}/forecast")];

    public static bool Run(string[] arguments) => RunAsync([.. arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture))]).GetAwaiter().GetResult();

    private static async Task<bool> RunAsync(int[] numbers)
    {
        var area = new GeneratedArea(numbers is [var feeders, ..] ? feeders : 2500);
        await using ServedTwin twin = await ServedTwin.StartAsync(new Case(area.Network, LocalCalendar.England, new Dictionary<string, MeterHistory>(), []));
        var benchmark = new LoadBenchmark(area, twin);
        Console.WriteLine($"{area.Feeders.Length:N0} simulated feeders in {area.Network.Nodes.Count:N0} nodes, on {twin.Database.Engine.Name}, in process {Environment.ProcessId}");
        await benchmark.LoadHistoryAsync();
        await benchmark.ForecastAsync();
        await benchmark.SendOneEachAsync();
        await benchmark.PushAsync();
        await benchmark.QueryAsync();
        await benchmark.SoakAsync(numbers.ElementAtOrDefault(1));
        return benchmark.met;
    }

    private static double Percentile(IEnumerable<double> values, double share) => Models.Sample.Quantile([.. values.Order()], share);

    private static double PeakGb()
    {
        using var self = Process.GetCurrentProcess();
        return self.PeakWorkingSet64 / 1e9;
    }

    private static async Task UntilAsync(Func<Task<bool>> holds, int everyMs)
    {
        while (!await holds())
        {
            await Task.Delay(everyMs);
        }
    }

    private static async Task<(double PerSecond, double P99Ms)> HammerAsync(HttpClient client, string[] routes)
    {
        var clock = Stopwatch.StartNew();
        List<double>[] waits = await Task.WhenAll(Enumerable.Range(0, Readers).Select(reader => Task.Run(async () =>
        {
            (List<double> mine, var random) = ([], new Random(reader));
            while (clock.Elapsed.TotalSeconds < 6)
            {
                long sent = Stopwatch.GetTimestamp();
                await using Stream reply = await client.GetStreamAsync(routes[random.Next(routes.Length)]);
                await reply.CopyToAsync(Stream.Null);
                mine.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
            }

            return mine;
        })));
        return (waits.Sum(mine => mine.Count) / clock.Elapsed.TotalSeconds, Percentile(waits.SelectMany(mine => mine), 0.99));
    }

    private void Report(bool isMet, string line)
    {
        met &= isMet;
        Console.WriteLine($"{(isMet ? "met   " : "MISSED")} {line}");
    }

    private async Task PostAsync(string route, byte[] json)
    {
        using var body = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        (await twin.Client.PostAsync(route, body)).EnsureSuccessStatusCode();
    }

    /// <summary>Until the root's sum for the half-hour lacks no feeder.</summary>
    private Task SettledAsync(HalfHour time) => UntilAsync(async () =>
        (await twin.Client.GetFromJsonAsync<ObservationsReply>($"nodes/{GeneratedArea.Root}/observations?from={time}&to={time + 1}"))!.Points is [{ NetMw: not null } point] && !point.Flags.Contains("partial"), 10);

    private async Task<LastRun?> LastRunAsync() => (await twin.Client.GetFromJsonAsync<TwinStatus>("status"))!.LastRun;

    /// <summary>The schedule is held meanwhile, so that only the readings are timed.</summary>
    private async Task LoadHistoryAsync()
    {
        using IDisposable held = await twin.HoldScheduleAsync();
        await twin.Intake.AddWeatherAsync(area.Weather(History));
        var clock = new Stopwatch();
        foreach (byte[][] bodies in area.Bodies(History).Chunk(20))
        {
            clock.Start();
            await Parallel.ForEachAsync(bodies, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (body, _) => await PostAsync("readings", body));
            clock.Stop();
        }

        await SettledAsync(now - 1);
        (double rate, double bare) = ((double)Size * History.Length / clock.Elapsed.TotalSeconds, await Baselines.InsertsAsync(twin.Database, area, History));
        Report(rate >= 100_000 && 3 * rate >= bare, $"bulk ingest, acknowledged: {rate:N0} readings a second; bare inserts {bare:N0}");
    }

    private async Task ForecastAsync()
    {
        await UntilAsync(async () => (await twin.Client.GetAsync($"nodes/{area.Feeders[^1].Id}/model")).IsSuccessStatusCode, 500);
        using (await twin.HoldScheduleAsync())
        {
            Console.WriteLine($"       the first run, which fits every model: {(await LastRunAsync())!.Seconds:F1} s");
        }

        await PassDayAsync();
        (double seconds, double bare) = (await PassDayAsync(), Baselines.Models(area, History));
        Report(seconds <= 20.0 * Size / 2500 && seconds <= 3 * bare, $"a day's first run with 41 weather members, stored and aggregated: {seconds:F1} s; the feeders' models alone {bare:F1} s");
    }

    /// <summary>Delivers the rest of the day's readings and the next weather, and moves the clock to midnight.</summary>
    /// <returns>The seconds that the run took.</returns>
    private async Task<double> PassDayAsync()
    {
        var rest = new HalfHourRange(now, now.UtcMidnight.PlusDays(1));
        using (await twin.HoldScheduleAsync())
        {
            twin.Time.Set(now = rest.End);
            await twin.Intake.AddWeatherAsync(area.Weather(HalfHourRange.OfUtcDay(rest.Start.UtcDay)));
            foreach (byte[] body in area.Bodies(rest))
            {
                await PostAsync("readings", body);
            }

            await SettledAsync(now - 1);
        }

        await UntilAsync(async () => (await LastRunAsync())!.Issued == Wire.Time(now), 200);
        return (await LastRunAsync())! is { FailedNodes: 0 } run ? run.Seconds : throw new InvalidOperationException("some nodes' forecasts failed");
    }

    private async Task SendOneEachAsync()
    {
        List<double> seconds = [];
        await ServedTwin.QuietAsync();
        for (int round = 0; round < 5; round++)
        {
            byte[] body = area.Bodies(HalfHourRange.Of(now, 1)).Single();
            twin.Time.Set(++now);
            var clock = Stopwatch.StartNew();
            await PostAsync("readings", body);
            await SettledAsync(now - 1);
            seconds.Add(clock.Elapsed.TotalSeconds);
            await ServedTwin.QuietAsync();
        }

        Report(Percentile(seconds, 0.5) <= 3.0 * Size / 10_000, $"one reading from each feeder, stored and settled at the root: {Percentile(seconds, 0.5):F2} s, and at worst {seconds.Max():F2} s of five");
    }

    /// <summary>From sending a feeder's reading until a client of the root has the sum that includes it.</summary>
    private async Task PushAsync()
    {
        (List<double> waits, long sent) = ([], 0);
        HubConnection[] clients = [.. Enumerable.Range(0, Subscribers).Select(_ => new HubConnectionBuilder().WithUrl($"{twin.Url}/hubs/live", options => options.Headers[ApiKeyHandler.Header] = twin.Key).Build())];
        using var heard = new SemaphoreSlim(0);
        foreach (HubConnection client in clients)
        {
            client.On<JsonElement>("nodes", _ =>
            {
                lock (waits)
                {
                    waits.AddRange(sent == 0 ? [] : [Stopwatch.GetElapsedTime(sent).TotalMilliseconds]);
                }

                heard.Release();
            });
            await client.StartAsync();
            await client.InvokeAsync("Subscribe", GeneratedArea.Root);
        }

        foreach ((Node feeder, Series mw) in area.Readings(HalfHourRange.Of(now - 1, 1), 40).Prepend(default))
        {
            sent = feeder is null ? 0 : Stopwatch.GetTimestamp();
            await (feeder is null ? Task.CompletedTask : PostAsync("readings", JsonSerializer.SerializeToUtf8Bytes(new[] { new { node = feeder.Id, time = $"{now - 1}", mw = mw[now - 1] + 0.002 } })));
            await Task.WhenAll(clients.Select(_ => heard.WaitAsync()));
        }

        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
        Report(Percentile(waits, 0.95) <= 250, $"a reading, up four levels to {Subscribers} subscribed clients: p95 {Percentile(waits, 0.95):F0} ms");
    }

    private Task FetchEveryForecastAsync() =>
        Parallel.ForEachAsync(ForecastRoutes, async (route, cancel) => await (await twin.Client.GetStreamAsync(route, cancel)).CopyToAsync(Stream.Null, cancel));

    private async Task QueryAsync()
    {
        (string[] routes, var clock) = (ForecastRoutes, Stopwatch.StartNew());
        await FetchEveryForecastAsync();
        double first = routes.Length / clock.Elapsed.TotalSeconds;
        (double rate, double p99) = await HammerAsync(twin.Client, routes);
        byte[] reply = await twin.Client.GetByteArrayAsync($"nodes/{area.Feeders[0].Id}/forecast");
        await using WebApplication server = await Baselines.ServeAsync(reply);
        using var client = new HttpClient { BaseAddress = new Uri(server.Urls.Single()) };
        (double bare, double bareP99) = await HammerAsync(client, routes);
        Report(rate >= 2000 && p99 <= 25 && 3 * rate >= bare, $"latest forecast of any node, {reply.Length / 1000} kB: {rate:N0} a second, p99 {p99:F1} ms, and {first:N0} for the first after a run; a bare endpoint {bare:N0}, p99 {bareP99:F1} ms");
    }

    /// <summary>Every forecast is fetched each day, so that the host's copies of them count.</summary>
    private async Task SoakAsync(int days)
    {
        List<double> held = [];
        for (int day = 0; day <= days; day++)
        {
            double seconds = day == 0 ? 0 : await PassDayAsync();
            await FetchEveryForecastAsync();
            held.Add(Environment.WorkingSet / 1e9);
            Console.WriteLine($"       after {day} more days: {held[^1]:F2} GB in use, {PeakGb():F2} at most so far, {new[] { GCKind.Background, GCKind.FullBlocking }.Select(GC.GetGCMemoryInfo).MaxBy(full => full.Index).PromotedBytes / 1e9:F2} GB kept by the last full collection, {await twin.DatabaseGbAsync():F1} GB stored, run {seconds:F0} s");
        }

        double peak = PeakGb();
        Report(peak <= 3, $"memory: at most {peak:F2} GB; the median of the first third of the days {Percentile(held.Take((days / 3) + 1), 0.5):F2} GB, and of the last {Percentile(held.TakeLast((days / 3) + 1), 0.5):F2} GB");
    }
}
