namespace Twin.Host;

/// <summary>Imports into a twin that is not running, by starting its grains without a web server.</summary>
internal static class StoppedTwin
{
    /// <param name="read">Reads the files against the twin's network, mapping and units.</param>
    public static async Task<IngestCounts> ImportAsync(string folder, Func<Network, SignalMap, IReadOnlySet<string>?, Import> read, CancellationToken cancel)
    {
        var settings = new TwinSettings(folder);

        // A refused import must not leave a new, empty twin behind.
        Import? import = settings.HasDatabase ? null : read(Network.Empty, SignalMap.Empty, new HashSet<string>());
        using IDisposable? folderLock = settings.Lock();
        using var database = new Database(settings.Engine());
        if (await SiloSetup.IsClusterRunningAsync(database))
        {
            throw new InputException($"{database.Engine.Name} is in use by a running twin; stop it, or import through it with --url");
        }

        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.AddTwinSilo(settings, database, TimeProvider.System, alone: true);
        using IHost host = builder.Build();
        import ??= read(
            (await host.Services.GetRequiredService<NetworkStore>().CurrentAsync()).Network, await host.Services.GetRequiredService<SignalStore>().MapAsync(), await new UnitStore(database).IdsAsync());
        await host.StartAsync(cancel);
        try
        {
            IngestCounts counts = await host.Services.GetRequiredService<Intake>().AddAsync(import);
            await host.Services.GetRequiredService<IGrainFactory>().GetGrain<IScheduleGrain>(IScheduleGrain.Key).SettleAsync();
            await AuditTrail.RecordCommandAsync(database, $"import: {ImportReply.Summarise(import, counts)}");
            return counts;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }
}
