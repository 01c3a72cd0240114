using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Grains;

namespace Twin.Benchmarks;

/// <summary>Times an event on a feeder to a client at the root, and weighs a scenario, on a small and a large network.</summary>
internal static class ScenarioBenchmark
{
    private const int Scenarios = 100, Trials = 300;
    private const double TargetMs = 250;

    /// <summary>Longer than the streams keep what they have delivered.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(25);

    public static async Task<bool> RunAsync()
    {
        (_, double smallKb) = await RunAsync(feeders: 900);
        (double p95, double largeKb) = await RunAsync(feeders: 9000);
        return p95 < TargetMs && largeKb < 2 * smallKb;
    }

    private static async Task<(double P95, double Kb)> RunAsync(int feeders)
    {
        await using ServedTwin twin = await ServedTwin.StartAsync(feeders);
        var random = new Random(1);
        object Event() => new { type = "loadScale", node = $"f{random.Next(feeders)}", factor = 1.2 };
        async Task<string> OpenAsync() =>
            (await (await twin.Client.PostAsJsonAsync("scenarios", new { name = "test", events = new[] { Event() } })).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString()!;
        static async Task<double> HeapKbAsync()
        {
            await Task.Delay(Settling);
            return GC.GetTotalMemory(forceFullCollection: true) / 1000.0;
        }

        await OpenAsync();
        double empty = await HeapKbAsync();
        List<string> open = [];
        while (open.Count < Scenarios)
        {
            open.Add(await OpenAsync());
        }

        double onePath = await HeapKbAsync();
        var heard = Channel.CreateUnbounded<ScenarioUpdate>();
        await using HubConnection hub = new HubConnectionBuilder().WithUrl($"{twin.Url}/hubs/live").Build();
        hub.On<ScenarioUpdate[]>("scenario", updates => Array.ForEach(updates, update => heard.Writer.TryWrite(update)));
        await hub.StartAsync();
        await Task.WhenAll(open.Select(id => hub.InvokeAsync("SubscribeScenario", id, "root")));
        (List<double> events, List<double> bare) = ([], []);
        for (int trial = 0; trial < Trials; trial++)
        {
            (string id, long started) = (open[trial % Scenarios], Stopwatch.GetTimestamp());
            int revision = await hub.InvokeAsync<int>("AddEvents", id, Event());
            await heard.Reader.ReadAllAsync().FirstAsync(update => update.Scenario == id && update.Revision >= revision);
            events.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            started = Stopwatch.GetTimestamp();
            await hub.InvokeAsync("Unsubscribe", "nothing");
            bare.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        double morePaths = await HeapKbAsync();
        static double At(List<double> times, double level) => times.Order().ElementAt((int)(level * times.Count));
        Console.WriteLine($"{feeders:N0} feeders, {Scenarios} scenarios: an event reaches the root's client in {At(events, 0.5):F0} ms, p95 {At(events, 0.95):F0} ms; a bare hub call takes p95 {At(bare, 0.95):F1} ms");
        Console.WriteLine($"  a scenario with one path holds {(onePath - empty) / Scenarios:F0} kB, and with {1 + (Trials / Scenarios)} paths {(morePaths - empty) / Scenarios:F0} kB; the twin without them {empty / 1000:F0} MB");
        return (At(events, 0.95), (onePath - empty) / Scenarios);
    }
}
