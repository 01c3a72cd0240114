using System.Text.Json;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class BackupTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    /// <summary>They tell of the process, or of the restore itself.</summary>
    private static readonly string[] OfThisTwinAlone = ["audit", "status"];

    [Fact]
    public async Task A_running_twin_moves_to_PostgreSQL_and_back_and_gives_the_same_answers()
    {
        using var folder = new TempFolder();
        folder.Write("postgres/settings.json", JsonSerializer.Serialize(new { Cluster = new { Postgres = await PostgresServer.NewDatabaseAsync(), Port = SparePorts.Block() } }));
        await held.Twin.PostReadingAsync("f1", "2024-06-09T12:00Z", 1.234);
        await held.Twin.CallAsync("POST", "signals", new[] { new { id = "amps", node = "f2", unit = "MW" } });
        await held.Twin.CallAsync("POST", "samples", new[] { new { signal = "amps", time = "2024-06-09T10:01Z", value = 2.5 } });
        await held.Twin.CallAsync("POST", "scenarios", new { name = "Kept" });
        string[] routes = [.. (await held.Twin.GetAsync("/openapi/v1.json")).GetProperty("paths").EnumerateObject()
            .Where(path => path.Name.StartsWith("/api", StringComparison.Ordinal) && path.Value.TryGetProperty("get", out _) && !OfThisTwinAlone.Any(path.Name.EndsWith))
            .SelectMany(path => ((string[])["gsp", "f1", "farm"]).Select(node => path.Name.Replace("{id}", node))).Distinct().Where(route => !route.Contains('{'))];

        (string from, int answered) = (held.Data, 0);
        foreach (string target in (string[])["postgres", "sqlite"])
        {
            await TwinProcess.SucceedAsync("backup", "--data", from, "--out", folder["twin.backup"]);
            await TwinProcess.SucceedAsync("restore", folder["twin.backup"], "--data", from = folder[target]);
            using TwinProcess restored = await TwinProcess.StartAsync(held.Twin.Key, ["serve", "--data", from, "--case", Path.Combine(held.Data, "..", "case"), .. SteadyIngest.HeldClock]);
            foreach (string route in routes)
            {
                await Eventually.Holds(async () => Assert.Equal((route, await held.Twin.SendAsync("GET", route)), (route, await restored.SendAsync("GET", route))));
                answered += (int)(await restored.SendAsync("GET", route)).Status == 200 ? 1 : 0;
            }
        }

        Assert.InRange(answered, 80, 2 * routes.Length);
        Assert.False(File.Exists(folder["postgres/twin.db"]));
        Assert.Contains("not empty", (await TwinProcess.RunAsync("restore", folder["twin.backup"], "--data", folder["postgres"])).Errors);
        Assert.Contains("in use", (await TwinProcess.RunAsync("restore", folder["twin.backup"], "--data", held.Data)).Errors);
    }
}
