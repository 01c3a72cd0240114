using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("backtest {case} --from 2024-06-02 --to 2024-06-01 --out {out}", "is before --from")]
    [InlineData("backtest {case} --from 01/06/2024 --to 2024-06-01 --out {out}", "--from: '01/06/2024' is not a date")]
    [InlineData("backtest {case} --from 2024-06-01 --to 2024-06-01 --out {out} --model magic", "original, optimised, best")]
    [InlineData("backtest {case} --from 2024-06-01 --to 2024-06-01 --out {out} --lead-day 10", "--lead-day must be from 0 to 9")]
    [InlineData("backtest {case} --from 2014-06-01 --to 2014-06-01 --out {out}", "readings run from 2024-04-01")]
    [InlineData("backtest {out} --from 2024-06-01 --to 2024-06-01 --out {out}", "no such folder")]
    [InlineData("serve --data {out} --case {case}", "both --case and --at")]
    [InlineData("serve --data {out} --case {case} --at 2024-06-01T00:10Z", "not the start of a half-hour")]
    [InlineData("import {case}", "either --data")]
    [InlineData("key add me --role king --data {out}", "reader")]
    [InlineData("frobnicate", "frobnicate")]
    public async Task Bad_input_gets_one_line_and_leaves_nothing_behind(string command, string cause)
    {
        string source = SimulatedCase.Write(folder);
        Finished run = await TwinProcess.RunAsync([.. command.Split(' ').Select(word => word.Replace("{case}", source).Replace("{out}", folder["out"]))]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.Equal(("", false), (run.Output, Path.Exists(folder["out"])));
    }

    [Fact]
    public async Task An_import_with_a_bad_last_row_stores_nothing()
    {
        string source = SimulatedCase.Write(folder);
        await File.AppendAllTextAsync(folder["case/readings.csv"], "\nf1,2024-06-20T00:00Z,NaN", TestContext.Current.CancellationToken);

        Assert.Contains("readings.csv, line 15362: mw is 'NaN'", (await TwinProcess.RunAsync("import", source, "--data", folder["data"])).Errors);
        Assert.False(Path.Exists(folder["data"]));
    }

    [Fact]
    public async Task A_lead_day_keeps_just_that_day()
    {
        await TwinProcess.SucceedAsync("backtest", SimulatedCase.Write(folder), "--from", "2024-06-01", "--to", "2024-06-01", "--lead-day", "1", "--out", folder["out.csv"]);
        Assert.Equal(Enumerable.Repeat("2024-06-02", 6 * 48), File.ReadLines(folder["out.csv"]).Skip(1).Select(line => line.Split(',')[2][..10]));
    }

    [Fact]
    public void The_demo_refuses_any_address_but_loopback() =>
        Assert.Contains("loopback only", Assert.Throws<Domain.InputException>(() => TwinServer.CheckedUrls("http://127.0.0.1:1;http://*:2", loopbackOnly: true)).Message);

    public void Dispose() => folder.Dispose();
}
