using Microsoft.Extensions.DependencyInjection;
using Twin.Domain;
using Twin.Grains;
using Twin.Host;
using Twin.Storage;

namespace Twin.Benchmarks;

/// <summary>The whole program in this process, on loopback, serving a generated network with its clock held.</summary>
internal sealed class ServedTwin : IAsyncDisposable
{
    public const int FeedersOfAPrimary = 10;

    public static readonly HalfHour Start = HalfHour.Parse("2024-02-05T00:00Z");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-benchmark-");
    private readonly CancellationTokenSource stop = new();
    private IServiceProvider services = null!;
    private Task running = Task.CompletedTask;

    private ServedTwin()
    {
        (Url, Database) = ($"http://127.0.0.1:{SiloSetup.FreePort()}", Postgres is null ? new Database(folder.FullName) : new Database(new PostgresEngine(Postgres)));
        Client = new HttpClient { BaseAddress = new Uri($"{Url}/api/v1/"), Timeout = TimeSpan.FromMinutes(10) };
    }

    /// <summary>The connection string of an empty database, to be used in place of SQLite.</summary>
    public static string? Postgres => Environment.GetEnvironmentVariable("TWIN_BENCHMARK_POSTGRES");

    public string Url { get; }

    public HttpClient Client { get; }

    public Database Database { get; }

    public string Key { get; private set; } = "";

    public SteppedTime Time { get; private set; } = null!;

    public Intake Intake => services.GetRequiredService<Intake>();

    /// <summary>root > GSPs > BSPs > primaries > feeders, each feeder with three simulated days.</summary>
    public static Task<ServedTwin> StartAsync(int feeders)
    {
        var random = new Random(1);
        IEnumerable<Node> Level(string prefix, NodeKind kind, int count, Func<int, string> parent) => Enumerable.Range(0, count).Select(i => new Node($"{prefix}{i}", kind, parent(i), $"{prefix}{i}") { RatingMw = kind == NodeKind.Feeder ? 3 : null });
        int primaries = feeders / FeedersOfAPrimary, bsps = primaries / 10, gsps = Math.Max(1, bsps / 9);
        var network = new Network([
            new Node("root", NodeKind.GspGroup, null, "Root"), .. Level("g", NodeKind.Gsp, gsps, _ => "root"), .. Level("b", NodeKind.Bsp, bsps, i => $"g{i % gsps}"),
            .. Level("p", NodeKind.Primary, primaries, i => $"b{i / 10}"), .. Level("f", NodeKind.Feeder, feeders, i => $"p{i / FeedersOfAPrimary}")]);
        Dictionary<string, MeterHistory> readings = Enumerable.Range(0, feeders).ToDictionary(i => $"f{i}", _ => MeterHistory.Empty with
        {
            Mw = Series.From(new HalfHourRange(Start.PlusDays(-3), Start), time => 2 - (0.5 * double.CosPi(time.OfUtcDay / 24.0)) + (0.2 * random.NextDouble())),
        });

        return StartAsync(new Case(network, LocalCalendar.England, readings, []));
    }

    /// <summary>Waits until the process has next to nothing to do.</summary>
    public static async Task QuietAsync()
    {
        for (TimeSpan before = TimeSpan.MinValue / 2; (Environment.CpuUsage.TotalTime - before).TotalMilliseconds > 120;)
        {
            before = Environment.CpuUsage.TotalTime;
            await Task.Delay(400);
        }
    }

    public static async Task<ServedTwin> StartAsync(Case source)
    {
        var twin = new ServedTwin();
        Replay replay = await Replay.ResumeAsync(new CaseFeed(source), Start, speed: 0, new Settings(twin.Database));
        (twin.Time, twin.Key) = ((SteppedTime)replay.Time, await new KeyStore(twin.Database).AddAsync(new KeyHolder("benchmark", "admin"), Start.Start));
        twin.Client.DefaultRequestHeaders.Add(ApiKeyHandler.Header, twin.Key);
        twin.running = TwinServer.RunAsync(new ServerPlan(twin.Database, twin.Url, replay, IsDemo: false) { Built = services => twin.services = services }, twin.stop.Token);
        while (!await twin.IsReadyAsync())
        {
            await (twin.running.IsCompleted ? twin.running : Task.Delay(500));
        }

        return twin;
    }

    public async Task<double> DatabaseGbAsync() =>
        (Postgres is null ? folder.EnumerateFiles().Sum(file => file.Length) : (await Database.QueryAsync<long>("SELECT pg_database_size(current_database())"))[0]) / 1e9;

    public Task<IDisposable> HoldScheduleAsync() => services.GetRequiredService<TwinDriver>().HoldAsync();

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        Client.Dispose();
        Database.Dispose();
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
