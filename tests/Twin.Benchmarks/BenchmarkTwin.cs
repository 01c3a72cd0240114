using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Twin.Domain;
using Twin.Grains;
using Twin.Storage;

namespace Twin.Benchmarks;

/// <summary>A real silo on loopback, with its database in a temporary folder and its clock held.</summary>
internal sealed class BenchmarkTwin : IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-benchmark-");
    private readonly Database database;
    private readonly IHost host;

    private BenchmarkTwin(HalfHour now)
    {
        database = new Database(folder.FullName);
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        host = builder.UseOrleans(silo => silo.UseLocalhostClustering(Host.SiloSetup.FreePort(), gatewayPort: 0).UseInMemoryReminderService().AddTwin(database, new SteppedTime(now))).Build();
    }

    public double DatabaseGb => folder.EnumerateFiles().Sum(file => file.Length) / 1e9;

    public static async Task<BenchmarkTwin> StartAsync(HalfHour now)
    {
        var twin = new BenchmarkTwin(now);
        await twin.host.StartAsync();
        return twin;
    }

    public T Service<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        database.Dispose();
        folder.Delete(recursive: true);
    }
}
