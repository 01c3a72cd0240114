using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class NeedCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task The_observed_year_of_great_britain_agrees_with_an_independent_calculation_and_ireland_eases_it()
    {
        string[] Ireland(string what) => [.. new[] { 22, 23 }.Select(year => TestEnvironment.Shared($"files/system/ALL_{what}actual_{year}_Eirgrid.csv.gz"))];
        Finished run = await TwinProcess.SucceedAsync(
        [
            "need", TestEnvironment.Shared("cases/gb"), "--node", "gb", "--observed", "--from", "2022-10-01", "--to", "2023-09-30", "--out", folder["out"],
            "--link-mw", "3000", "--link-demand", .. Ireland("demand"), "--link-wind", .. Ireland("wind"),
        ]);

        string[] summary = File.ReadAllLines(folder["out/summary.csv"]);
        Assert.Equal("metric,q05,q50,q95,one_day_per_year,one_in_20_years", summary[0]);
        Assert.All(
            [("peak_up_mw", 6260), ("peak_down_mw", 7230), ("energy_up_mwh", 42280), ("ramp_up_30min_mw_per_min", 71.6)],
            ((string Metric, double Median) expected) => Assert.InRange(Cell(summary, $"{expected.Metric},", 2) / expected.Median, 0.98, 1.02));
        Assert.Contains("361 days, and 4 incomplete ones dropped", run.Errors);
        Assert.InRange(Cell(File.ReadAllLines(folder["out/metrics.csv"]), "Observed,2023,with_link,all,energy_up_mwh,", 7) / Cell(summary, "energy_up_mwh,", 2), 0.9, 0.999);
    }

    [Fact]
    public async Task A_real_primary_takes_its_share_of_a_pathway_and_a_second_run_reuses_the_fits()
    {
        string[] study = ["need", TestEnvironment.Shared("cases/stentaway"), "--node", "abham", "--cache", folder["fits"], "--scenarios", TestEnvironment.Shared("files/scenarios")];
        await TwinProcess.SucceedAsync([.. study, "--pathway", "Falling Behind", "--year", "2030", "--out", folder["slow"]]);
        Finished second = await TwinProcess.SucceedAsync([.. study, "--pathway", "Holistic Transition", "--year", "2035", "--out", folder["fast"]]);

        Assert.Contains("Reused 2 of 2 fits", second.Errors);
        Assert.Contains("EVs follow a default profile", File.ReadAllText(folder["fast/report.html"]));
        Assert.InRange(Cell(File.ReadAllLines(folder["fast/summary.csv"]), "energy_up_mwh,", 2) / Cell(File.ReadAllLines(folder["slow/summary.csv"]), "energy_up_mwh,", 2), 1.2, 4);
    }

    [Theory]
    [InlineData("--node town", "too little history")]
    [InlineData("--node city --observed", "which has town")]
    [InlineData("--node town --observed --from 2020-01-01 --to 2020-01-05", "run from 2024-01-01 to 2024-01-01")]
    [InlineData("--node town --pathway Plan --year 2035", "no scenario tables were given")]
    [InlineData("--node town --observed --battery-mw 1", "both its MW and its MWh")]
    [InlineData("--node town --observed --cut-off 05:10", "on the hour or half-hour")]
    public async Task Bad_input_is_named_and_writes_nothing(string options, string cause)
    {
        folder.Write("case/network.csv", "id,kind,parent,name\ntown,primary,,Town\n");
        folder.Write("case/readings.csv", "node,time,mw\ntown,2024-01-01T00:00Z,1\ntown,2024-01-01T00:30Z,2\n");

        Finished run = await TwinProcess.RunAsync(["need", folder["case"], "--out", folder["out"], .. options.Split(' ')]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Errors);
        Assert.False(Directory.Exists(folder["out"]));
    }

    public void Dispose() => folder.Dispose();

    private static double Cell(string[] lines, string start, int column) => double.Parse(lines.Single(line => line.StartsWith(start, StringComparison.Ordinal)).Split(',')[column]);
}
