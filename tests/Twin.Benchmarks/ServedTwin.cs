using System.Net;
using System.Net.Sockets;
using Twin.Domain;
using Twin.Host;
using Twin.Storage;

namespace Twin.Benchmarks;

/// <summary>The whole program in this process, on loopback, serving a generated network with its clock held.</summary>
internal sealed class ServedTwin : IAsyncDisposable
{
    public const int FeedersOfAPrimary = 10;

    private static readonly HalfHour Now = HalfHour.Parse("2024-02-05T00:00Z");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-benchmark-");
    private readonly CancellationTokenSource stop = new();
    private readonly Database database;
    private Task running = Task.CompletedTask;

    private ServedTwin()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        (Url, database) = ($"http://127.0.0.1:{((IPEndPoint)probe.LocalEndpoint).Port}", new Database(folder.FullName));
        Client = new HttpClient { BaseAddress = new Uri($"{Url}/api/v1/") };
    }

    public string Url { get; }

    public HttpClient Client { get; }

    /// <summary>root > GSPs > BSPs > primaries > feeders, each feeder with three simulated days.</summary>
    public static async Task<ServedTwin> StartAsync(int feeders)
    {
        var random = new Random(1);
        IEnumerable<Node> Level(string prefix, NodeKind kind, int count, Func<int, string> parent) => Enumerable.Range(0, count).Select(i => new Node($"{prefix}{i}", kind, parent(i), $"{prefix}{i}") { RatingMw = kind == NodeKind.Feeder ? 3 : null });
        int primaries = feeders / FeedersOfAPrimary, bsps = primaries / 10, gsps = Math.Max(1, bsps / 9);
        var network = new Network([
            new Node("root", NodeKind.GspGroup, null, "Root"), .. Level("g", NodeKind.Gsp, gsps, _ => "root"), .. Level("b", NodeKind.Bsp, bsps, i => $"g{i % gsps}"),
            .. Level("p", NodeKind.Primary, primaries, i => $"b{i / 10}"), .. Level("f", NodeKind.Feeder, feeders, i => $"p{i / FeedersOfAPrimary}")]);
        Dictionary<string, MeterHistory> readings = Enumerable.Range(0, feeders).ToDictionary(i => $"f{i}", _ => MeterHistory.Empty with
        {
            Mw = Series.From(new HalfHourRange(Now.PlusDays(-3), Now), time => 2 - (0.5 * double.CosPi(time.OfUtcDay / 24.0)) + (0.2 * random.NextDouble())),
        });

        var twin = new ServedTwin();
        Replay replay = await Replay.ResumeAsync(new CaseFeed(new Case(network, LocalCalendar.England, readings, [])), Now, speed: 0, new Settings(twin.database));
        twin.running = TwinServer.RunAsync(new ServerPlan(twin.database, twin.Url, replay, IsDemo: true), twin.stop.Token);
        while (!await twin.IsReadyAsync())
        {
            await (twin.running.IsCompleted ? twin.running : Task.Delay(500));
        }

        return twin;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        Client.Dispose();
        database.Dispose();
        stop.Dispose();
        folder.Delete(recursive: true);
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            return (await Client.GetAsync("/health/ready")).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
