using System.Diagnostics;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class ExampleTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    [Fact]
    public async Task The_simulators_hear_each_step_and_leave_nothing_behind()
    {
        Assert.All(await RunBothAsync("simulator"), output => Assert.EndsWith("step 2: the peak is 1.00 MW higher\nstep 3: the peak is 1.50 MW higher\n", output));
        Assert.Empty((await held.Twin.GetAsync("scenarios")).List("items"));
    }

    [Fact]
    public async Task The_consumers_print_the_forecasts_peak()
    {
        double peak = (await held.Twin.PointsAsync("nodes/f1/forecast")).Max(point => point.Number("netMw"));
        Assert.All(await RunBothAsync("consumer"), output => Assert.StartsWith($"peak {peak:F2} MW", output));
    }

    private async Task<string[]> RunBothAsync(string example)
    {
        string assembly = Path.Combine(AppContext.BaseDirectory.Replace(Path.Combine("tests", "Twin.Host.Tests"), Path.Combine("examples", "csharp")), "Twin.Examples.dll");
        return [await RunAsync("dotnet", assembly, example), await RunAsync("node", Path.Combine(TestEnvironment.RepositoryRoot, "examples", "javascript", $"{example}.mjs"))];
    }

    private async Task<string> RunAsync(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, [.. arguments, held.Twin.Url, "f1"]) { RedirectStandardOutput = true, Environment = { ["TWIN_API_KEY"] = held.Twin.Key } })!;
        return (await process.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(2))).ReplaceLineEndings("\n");
    }
}
