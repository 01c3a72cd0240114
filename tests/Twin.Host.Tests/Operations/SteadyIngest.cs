using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>Simulated readings for gsp > p0 to p2 > four feeders each, sent half-hour by half-hour. Whatever is not acknowledged is sent again, and so is some that is.</summary>
internal sealed class SteadyIngest : IAsyncDisposable
{
    public static readonly string[] HeldClock = ["--at", SimulatedCase.Start, "--speed", "0"];

    private const int Primaries = 3;
    private static readonly HalfHour First = HalfHour.Parse(SimulatedCase.Start).PlusDays(-60);
    private readonly ConcurrentDictionary<(string Node, HalfHour Time), double> acknowledged = [];
    private readonly HttpClient client = new() { Timeout = TimeSpan.FromSeconds(5) };
    private readonly Task[] senders;
    private volatile bool stopping;

    public SteadyIngest(string[] urls, string key, int pauseMs)
    {
        client.DefaultRequestHeaders.Add("X-Api-Key", key);
        senders = [.. Enumerable.Range(0, Primaries).Select(primary => Task.Run(() => SendAsync(urls, primary, pauseMs)))];
    }

    public static string Network { get; } = string.Join('\n', ["id,kind,parent,name,rating_mw", "gsp,gsp,,GSP,100", .. Enumerable.Range(0, Primaries).SelectMany(
        primary => FeedersOf(primary).Select(id => $"{id},feeder,p{primary},{id},").Prepend($"p{primary},primary,gsp,p{primary},"))]);

    public int Count => acknowledged.Count;

    /// <summary>Until every feeder has had more readings acknowledged.</summary>
    public Task MovesOnAsync()
    {
        Dictionary<string, int> Counts() => acknowledged.Keys.CountBy(reading => reading.Node).ToDictionary();
        Dictionary<string, int> before = Counts();
        return Eventually.Holds(() => Assert.Equal(4 * Primaries, Counts().Count(feeder => feeder.Value > before.GetValueOrDefault(feeder.Key) + 1)));
    }

    /// <summary>Up to the last half-hour that every feeder has had acknowledged by now: each is stored as sent, and each parent comes to equal its children.</summary>
    public async Task AssertWholeAsync(TwinProcess twin)
    {
        HalfHour end = acknowledged.Keys.GroupBy(reading => reading.Node).Min(feeder => feeder.Max(reading => reading.Time)) + 1;
        async Task<double[]> ValuesAsync(string node, string kind, string field) => [.. (await twin.PointsAsync($"nodes/{node}/{kind}?from={First}&to={end}")).Select(point => point.Number(field))];
        async Task AssertSumAsync(string parent, IEnumerable<string> children)
        {
            double[][] parts = await Task.WhenAll(children.Select(child => ValuesAsync(child, "observations", "netMw")));
            Assert.Equal(Enumerable.Range(0, end - First).Select(i => parts.Sum(part => part.ElementAtOrDefault(i))), await ValuesAsync(parent, "observations", "netMw"), (a, b) => Math.Abs(a - b) < 1e-6);
        }

        await Eventually.Holds(async () =>
        {
            for (int primary = 0; primary < Primaries; primary++)
            {
                foreach (string feeder in FeedersOf(primary))
                {
                    Assert.Equal(new HalfHourRange(First, end).Times.Select(time => acknowledged[(feeder, time)]), await ValuesAsync(feeder, "readings", "mw"));
                }

                await AssertSumAsync($"p{primary}", FeedersOf(primary));
            }

            await AssertSumAsync("gsp", Enumerable.Range(0, Primaries).Select(primary => $"p{primary}"));
        });
    }

    public async ValueTask DisposeAsync()
    {
        stopping = true;
        await Task.WhenAll(senders);
        client.Dispose();
    }

    private static IEnumerable<string> FeedersOf(int primary) => Enumerable.Range(4 * primary, 4).Select(i => $"f{i}");

    private async Task SendAsync(string[] urls, int primary, int pauseMs)
    {
        var random = new Random(primary);
        for (HalfHour time = First; !stopping && time < First.PlusDays(59); time++)
        {
            var readings = FeedersOf(primary).Select(node => new { node, time = $"{time}", mw = Math.Round(2 + (0.5 * double.SinPi(time.OfUtcDay / 24.0)) + (0.1 * random.NextDouble()), 3) }).ToList();
            for (bool done = false, isRepeat = false; !done && !stopping; await Task.Delay(pauseMs))
            {
                try
                {
                    using HttpResponseMessage reply = await client.PostAsJsonAsync($"{random.GetItems(urls, 1)[0]}/api/v1/readings", readings);
                    string body = await reply.Content.ReadAsStringAsync();
                    Assert.True((int)reply.StatusCode is 200 or 503, body);
                    if (reply.IsSuccessStatusCode)
                    {
                        Assert.True(JsonElement.Parse(body) is var counts && counts.Number("revised") == 0 && (!isRepeat || counts.Number("added") == 0), body);
                        readings.ForEach(reading => acknowledged[(reading.node, time)] = reading.mw);
                        (done, isRepeat) = (random.Next(5) > 0, true);
                    }
                }
                catch (Exception e) when (e is HttpRequestException or TaskCanceledException or IOException)
                {
                    continue;
                }
            }
        }
    }
}
