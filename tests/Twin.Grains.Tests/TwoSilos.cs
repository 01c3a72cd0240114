using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.TestingHost;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

/// <summary>
/// Two real silos on one database, with a small network: gsp > primary > (f1 to f6, farm). Nothing ticks the schedule
/// unless a test does, so what arrives without a tick came by stream.
/// </summary>
public abstract class TwoSilos : IAsyncLifetime
{
    private readonly TempFolder folder = new();

    internal static HalfHour Start { get; } = HalfHour.Parse("2024-06-10T00:00Z");

    internal static string[] Feeders { get; } = ["f1", "f2", "f3", "f4", "f5", "f6"];

    internal static Node Farm { get; } =
        new("farm", NodeKind.Generator, "primary", "Farm") { Metered = true, CapacityMw = 4, Fuel = "solar", Location = new(51.7, -1.2) };

    internal SteppedTime Time { get; } = new(Start);

    internal Faults Faults { get; } = new();

    internal InProcessTestCluster Cluster { get; private set; } = null!;

    internal Database Database { get; private set; } = null!;

    internal Intake Intake => Service<Intake>();

    internal IScheduleGrain Schedule => Service<IGrainFactory>().GetGrain<IScheduleGrain>(IScheduleGrain.Key);

    /// <summary>How long a stream and its cache last without an event. Null keeps the twin's own settings.</summary>
    protected virtual TimeSpan? StreamMemory => null;

    protected virtual bool IsOnPostgres => PostgresServer.IsForEveryTest;

    public async ValueTask InitializeAsync()
    {
        Database = IsOnPostgres ? new Database(new PostgresEngine(await PostgresServer.NewDatabaseAsync())) : new Database(folder.Path);
        await StartAsync();
        await Intake.ChangeNetworkAsync(network => network.With([
            new Node("gsp", NodeKind.Gsp, null, "GSP"),
            new Node("primary", NodeKind.Primary, "gsp", "Primary"),
            .. Feeders.Select(id => new Node(id, NodeKind.Feeder, "primary", id))]));
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        Database.Dispose();
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal T Service<T>()
        where T : notnull => Cluster.GetActiveSilos().First().ServiceProvider.GetRequiredService<T>();

    internal async Task RestartAsync()
    {
        await Cluster.DisposeAsync();
        await StartAsync();
    }

    internal Task<IngestCounts> PostAsync(string node, HalfHour time, double mw) => PostAsync([node], new Series(time, [mw]));

    internal Task<IngestCounts> PostAsync(string[] nodes, Series mw) => Intake.AddReadingsAsync(nodes.ToDictionary(node => node, _ => MeterHistory.Empty with { Mw = mw }));

    /// <summary>Three weeks of a simulated daily cycle up to the start.</summary>
    internal Task<IngestCounts> PostHistoryAsync(params string[] nodes) =>
        PostAsync(nodes, Series.From(new HalfHourRange(Start.PlusDays(-21), Start), time => 2 + double.SinPi(time.OfUtcDay / 24.0) + (0.05 * Math.Sin(time.Index * 1.7))));

    internal async Task<Observation> ObservedAsync(string node, HalfHour time) => (await Service<HistoryStore>().ObservationsAsync(node, HalfHourRange.Of(time, 1)))[time];

    internal Task ReachesAsync(string node, HalfHour time, double netMw) => Eventually.Holds(async () => Assert.Equal(netMw, (await ObservedAsync(node, time)).Net, 1e-9));

    internal async Task<INodeGrain> GrainAsync(string node) => Service<IGrainFactory>().Of((await Service<NetworkStore>().CurrentAsync()).Network[node]);

    internal async Task<byte[]> ForecastBlockAsync(string node) => (await Service<ForecastStore>().LatestAsync(node)).Block;

    internal async Task<NodeForecast> ForecastAsync(string node) => SharedForecast.FromBytes(await ForecastBlockAsync(node)).ToForecast();

    private async Task StartAsync()
    {
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.ServiceId = "twin";
        builder.Options.ConfigureFileLogging = false;
        builder.Options.InitializeClientOnDeploy = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddSingleton(Faults).AddSingleton<StreamUplink>().AddSingleton<IUplink, UnreliableUplink>();
            silo.UseInMemoryReminderService().AddTwin(Database, Time);
            silo.Services.AddSingleton<Orleans.Runtime.PlacementStrategy, Orleans.Runtime.HashBasedPlacement>();
            silo.Services.PostConfigure<TwinOptions>(options => options.RepairEverySeconds = 1);
            if (StreamMemory is { } memory)
            {
                silo.Services.PostConfigure<StreamPullingAgentOptions>(StreamUplink.Provider, options => options.StreamInactivityPeriod = memory);
                silo.Services.PostConfigure<StreamCacheEvictionOptions>(
                    StreamUplink.Provider, options => (options.DataMinTimeInCache, options.DataMaxAgeInCache, options.MetadataMinTimeInCache) = (memory, memory, memory));
            }
        });
        Cluster = builder.Build();
        await Cluster.DeployAsync();
    }
}
