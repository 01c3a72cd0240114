namespace Twin.Host;

/// <summary>Imports into a twin that is not running, by starting its grains without a web server.</summary>
internal static class StoppedTwin
{
    public static async Task<IngestCounts> ImportAsync(string folder, Case source, CancellationToken cancel)
    {
        using IDisposable folderLock = DataFolder.Lock(folder);
        using var database = new Database(folder);
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.AddEmbeddedTwin(database, TimeProvider.System);
        using IHost host = builder.Build();
        await host.StartAsync(cancel);
        try
        {
            IngestCounts counts = await host.Services.GetRequiredService<Intake>().AddCaseAsync(source);
            await host.Services.GetRequiredService<IGrainFactory>().GetGrain<IScheduleGrain>(IScheduleGrain.Key).SettleAsync();
            return counts;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }
}
