using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Playwright;
using Twin.Storage;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class ClusterTests
{
    [Fact]
    public async Task Three_silos_lose_nothing_to_a_kill_a_pause_a_crash_of_the_database_or_a_rolling_restart()
    {
        string program = Browser.Find();
        using var cluster = new ClusterScript { Variables = new(TwinProcess.QuickStart) { ["TWIN"] = Path.ChangeExtension(TwinProcess.Program, null) } };
        cluster.Folder.Write("network.csv", SteadyIngest.Network);
        string[] urls = (await cluster.RunAsync("start", SteadyIngest.HeldClock)).Split('\n');
        string key = await TwinProcess.AddKeyAsync(cluster.Folder.Path, "admin");
        using TwinProcess killed = new(urls[0], key), spared = new(urls[2], key);
        Task HasSilosAsync(int count) => Eventually.Holds(async () => Assert.Equal(count, (await spared.GetAsync("/health")).GetProperty("checks").GetProperty("cluster").GetProperty("facts").Number("silos")));
        Task SignalAsync(string signal, int silo) => Process.Start("kill", [$"-{signal}", File.ReadAllText(cluster.Folder[$"silo{silo}.pid"]).Trim()]).WaitForExitAsync();

        await using Browser browser = await Browser.OpenAsync(program, $"{killed.Url}/#node=p0");
        await browser.Page.GetByLabel("API key").FillAsync(key);
        await browser.Page.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await using HubConnection hub = spared.Hub(key);
        double heard = 0, live = 0;
        hub.On<JsonElement[]>("nodes", nodes => heard = nodes[^1].Number("netMw"));
        await hub.StartAsync(TestContext.Current.CancellationToken);
        await hub.InvokeAsync("Subscribe", "gsp", TestContext.Current.CancellationToken);

        await using var ingest = new SteadyIngest(urls, key, pauseMs: 200);
        async Task RecoversAsync(string from)
        {
            var clock = Stopwatch.StartNew();
            await ingest.MovesOnAsync();
            await ingest.AssertWholeAsync(spared);
            live++;
            await Eventually.Holds(async () => await spared.CallAsync("POST", "readings", Enumerable.Range(0, 12).Select(i => new { node = $"f{i}", time = SimulatedCase.Start, mw = live })));
            await Expect(browser.Page.GetByTestId("netMw")).ToHaveTextAsync($"{4 * live:F2} MW");
            await Eventually.Holds(() => Assert.True(heard == 12 * live || from == "the rolling restart", $"heard {heard} after {from}"));
            TestContext.Current.SendDiagnosticMessage($"whole and live {clock.Elapsed.TotalSeconds:F1} s after {from}, with {ingest.Count} readings");
        }

        await RecoversAsync("the start");
        await AssertOnlySilosAreHeardAsync(cluster);
        await SignalAsync("KILL", 1);
        await RecoversAsync("the kill");
        await HasSilosAsync(3);

        await SignalAsync("STOP", 2);
        await RecoversAsync("the pause began");
        await HasSilosAsync(2);
        await SignalAsync("CONT", 2);
        await HasSilosAsync(3);
        await RecoversAsync("the paused silo rejoined");

        await cluster.RunAsync("restart-database");
        await RecoversAsync("the database came back");
        await cluster.RunAsync("roll");
        await RecoversAsync("the rolling restart");
        Assert.Empty(browser.Faults);
    }

    /// <summary>A silo speaks first to a peer that it accepts.</summary>
    private static async Task AssertOnlySilosAreHeardAsync(ClusterScript cluster)
    {
        using var database = new Database(new PostgresEngine(await cluster.RunAsync("database")));
        using X509Certificate2 shared = await SiloTls.CertificateAsync(database), other = X509CertificateLoader.LoadPkcs12(SiloTls.NewPkcs12(), password: null);
        async Task<bool> IsGreetedAsync(X509Certificate2? certificate)
        {
            using var socket = new TcpClient("127.0.0.1", cluster.FirstSiloPort);
            await using var tls = new SslStream(socket.GetStream(), leaveInnerStreamOpen: false, (_, shown, _, _) => shared.Equals(shown), (_, _, _, _, _) => certificate!);
            try
            {
                await tls.AuthenticateAsClientAsync("twin-silo");
                return await tls.ReadAsync(new byte[1]) == 1;
            }
            catch (IOException)
            {
                return false;
            }
        }

        Assert.Equal((true, false, false), (await IsGreetedAsync(shared), await IsGreetedAsync(other), await IsGreetedAsync(null)));
    }
}
