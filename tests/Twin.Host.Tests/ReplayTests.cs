using System.Text.Json;
using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task The_real_substation_sums_to_its_gsp_matches_the_backtest_and_survives_a_kill()
    {
        const string At = "2019-07-01T00:00Z";
        string source = TestEnvironment.Shared("cases/stentaway");
        string[] serve = ["--case", source, "--at", At, "--speed", "0"];
        using (TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], serve))
        {
            JsonElement[] gsp = await twin.PointsAsync("nodes/abham/forecast"), primary = await twin.PointsAsync("nodes/stentaway/forecast");
            Assert.Equal(480, gsp.Length);
            Assert.Equal(primary.Select(point => point.Number("netMw")), gsp.Select(point => point.Number("netMw")));
            await AssertMatchesBacktestAsync(twin, source, "2019-07-01", "2019-07-01");

            await twin.PostReadingAsync("stentaway", At, 3.217);
            await twin.ShowsAsync("abham", At, "netMw", 3.217);
            await twin.PostReadingAsync("stentaway", "2019-06-30T12:00Z", -0.5);
        }

        using TwinProcess restarted = await TwinProcess.ServeAsync(folder["data"], serve);
        await restarted.ShowsAsync("stentaway", At, "netMw", 3.217);
        await restarted.ShowsAsync("abham", "2019-06-30T12:00Z", "netMw", -0.5);
    }

    [Fact]
    public async Task A_replay_that_is_killed_and_resumed_gives_the_backtests_numbers_every_day()
    {
        string source = SimulatedCase.Write(folder);
        string[] serve = ["--case", source, "--at", SimulatedCase.Start, "--speed", "1000000"];
        static Task PassesAsync(TwinProcess twin, string time) =>
            Eventually.Holds(async () => Assert.True(string.CompareOrdinal((await twin.GetAsync("status")).Text("now"), time) > 0));
        using (TwinProcess first = await TwinProcess.ServeAsync(folder["data"], serve))
        {
            await PassesAsync(first, "2024-06-11T09");
        }

        using TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], serve);
        await PassesAsync(twin, "2024-06-14T01");
        await AssertMatchesBacktestAsync(twin, source, "2024-06-10", "2024-06-14");
    }

    [Fact]
    public async Task An_import_gives_the_same_twin_whether_it_is_stopped_or_running()
    {
        const string Route = "nodes/primary/readings?from=2024-04-01&to=2024-07-01";
        string source = SimulatedCase.Write(folder);
        await TwinProcess.SucceedAsync("import", source, "--data", folder["stopped"]);
        using TwinProcess stopped = await TwinProcess.ServeAsync(folder["stopped"]), running = await TwinProcess.ServeAsync(folder["running"]);

        Assert.Contains("needs an admin key", (await TwinProcess.RunAsync("import", source, "--url", running.Url)).Errors);
        Assert.Contains("in use by a running twin", (await TwinProcess.RunAsync("import", source, "--data", folder["running"])).Errors);
        Assert.Contains("15,360 added", (await TwinProcess.SucceedAsync("import", source, "--url", running.Url, "--key", running.Key!)).Errors);

        Assert.Equal(3840, (await stopped.PointsAsync(Route)).Length);
        Assert.Equal((await stopped.GetAsync(Route)).GetRawText(), (await running.GetAsync(Route)).GetRawText());
        await running.ShowsAsync("gsp", "2024-04-01T00:00Z", "netMw", (await stopped.PointsAsync(Route))[0].Number("mw"));
    }

    public void Dispose() => folder.Dispose();

    private async Task AssertMatchesBacktestAsync(TwinProcess twin, string source, string from, string to)
    {
        foreach (string model in new[] { "optimised", "best" })
        {
            await TwinProcess.SucceedAsync("backtest", source, "--from", from, "--to", to, "--model", model, "--out", folder["backtest.csv"]);
            string[][] rows = [.. File.ReadLines(folder["backtest.csv"]).Select(line => line.Split(','))];
            Assert.Equal("node,issued,time,mw,q01,q05,q10,q25,q50,q75,q90,q95,q99", string.Join(',', rows[0]));
            int days = DateOnly.Parse(to).DayNumber - DateOnly.Parse(from).DayNumber + 1;
            Assert.Equal(480 * days * (await twin.GetAsync("nodes")).GetProperty("items").GetArrayLength(), rows.Length - 1);
            foreach (IGrouping<(string Node, string Issued), string[]> run in rows.Skip(1).GroupBy(row => (row[0], row[1])))
            {
                bool exports = (await twin.GetAsync($"nodes/{run.Key.Node}")).Text("kind") == "generator";
                foreach ((string[] row, JsonElement live) in run.Zip(await twin.PointsAsync($"nodes/{run.Key.Node}/forecast?model={model}&issued={run.Key.Issued}")))
                {
                    double[] expected = [.. row.Skip(3).Select(double.Parse)];
                    double[] bands = [.. Quantiles.Names.Select(name => live.GetProperty("quantiles").Number(name))];
                    double[] actual = exports ? [live.Number("generationMw"), .. bands.Reverse().Select(mw => -mw)] : [live.Number("netMw"), .. bands];
                    Assert.True(expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) < 1e-5), $"{string.Join(',', row)} against {string.Join(',', actual)}");
                }
            }
        }
    }
}
