using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class CrashTests
{
    /// <summary>Each costs a start of the program, so the full twenty are run by setting <c>TWIN_KILLS</c>.</summary>
    private static int Kills => int.Parse(Environment.GetEnvironmentVariable("TWIN_KILLS") ?? "4");

    [Fact]
    public async Task Kills_at_seeded_moments_lose_no_acknowledged_reading()
    {
        using var folder = new TempFolder();
        folder.Write("network.csv", SteadyIngest.Network);
        (string key, var random, string url) = (await TwinProcess.AddKeyAsync(folder.Path, "admin"), new Random(20), $"http://127.0.0.1:{SparePorts.Block()}");
        Task<TwinProcess> StartAsync() => TwinProcess.StartAsync(key, ["serve", "--data", folder.Path, "--urls", url, .. SteadyIngest.HeldClock]);

        TwinProcess twin = await StartAsync();
        try
        {
            await using var ingest = new SteadyIngest([url], key, pauseMs: 25);
            for (int kill = 0; kill < Kills; kill++)
            {
                await ingest.MovesOnAsync();
                await Task.Delay(random.Next(300), TestContext.Current.CancellationToken);
                twin.Dispose();
                twin = await StartAsync();
            }

            await ingest.AssertWholeAsync(twin);
        }
        finally
        {
            twin.Dispose();
        }
    }
}
