namespace Twin.Host;

/// <summary>Imports into a twin that is not running, by starting its grains without a web server.</summary>
internal static class StoppedTwin
{
    /// <param name="read">Reads the files against the twin's network, mapping and units.</param>
    public static async Task<IngestCounts> ImportAsync(string folder, Func<Network, SignalMap, IReadOnlySet<string>?, Import> read, CancellationToken cancel)
    {
        var settings = new TwinSettings(folder);

        // A refused import must not leave a new, empty twin behind.
        Import? import = File.Exists(Path.Combine(folder, Database.FileName)) ? null : read(Network.Empty, SignalMap.Empty, new HashSet<string>());
        using IDisposable folderLock = DataFolder.Lock(folder);
        using var database = new Database(folder);
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.AddEmbeddedTwin(settings, database, TimeProvider.System);
        using IHost host = builder.Build();
        import ??= read(
            (await host.Services.GetRequiredService<NetworkStore>().CurrentAsync()).Network, await host.Services.GetRequiredService<SignalStore>().MapAsync(), await new UnitStore(database).IdsAsync());
        await host.StartAsync(cancel);
        try
        {
            IngestCounts counts = await host.Services.GetRequiredService<Intake>().AddAsync(import);
            await host.Services.GetRequiredService<IGrainFactory>().GetGrain<IScheduleGrain>(IScheduleGrain.Key).SettleAsync();
            return counts;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }
}
