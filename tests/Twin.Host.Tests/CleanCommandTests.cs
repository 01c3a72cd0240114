using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class CleanCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task Every_real_scada_file_is_cleaned_with_no_option_and_only_flagged_values_change()
    {
        foreach (string file in Directory.GetFiles(TestEnvironment.Shared("files/scada")))
        {
            string[][] rows = await CleanAsync(file);
            Assert.InRange(rows.Count(row => row[3] == ""), 0.75 * rows.Length, rows.Length);
            Assert.All(rows.Where(row => row[3] == ""), row => Assert.Equal(row[1], row[2]));
        }
    }

    [Fact]
    public async Task Cardiff_norths_stuck_months_zeros_and_sign_flip_are_repaired()
    {
        string[][] rows = await CleanAsync(TestEnvironment.Shared("files/scada/cardiff-north-33kv-transformer-flows.csv.gz"));
        string[][] stuck = [.. rows.Where(row => string.CompareOrdinal(row[0], "2022-08-16") > 0 && string.CompareOrdinal(row[0], "2022-10-18") < 0)];

        Assert.All(stuck.Concat(rows.Where(row => double.Parse(row[1]) < 1)), row => Assert.True(row[3] != "" && double.Parse(row[2]) is > 10 and < 35, string.Join(',', row)));
        Assert.All(stuck.Chunk(48), day => Assert.True(day.Max(row => double.Parse(row[2])) - day.Min(row => double.Parse(row[2])) > 4));
        Assert.Equal(["-18.93", "18.93", "sign-flip"], rows[^1][1..]);
    }

    [Fact]
    public async Task Atlas_takes_its_switches_and_checks_the_peak()
    {
        string file = Path.Combine(SimulatedCase.Write(folder), "readings.csv");
        string[] atlas = ["--series", "primary", "--method", "atlas"];

        Assert.Contains(await CleanAsync(file, atlas), row => row[3].Contains("smoothed"));
        Assert.DoesNotContain(await CleanAsync(file, [.. atlas, "--off", "smoothing,reiteration"]), row => row[3].Contains("smoothed"));
        Assert.Equal(9, (await CleanAsync(file, [.. atlas, "--last-peak", "8", "--validated-peak", "9"])).Max(row => double.Parse(row[2])), 1e-6);
    }

    public void Dispose() => folder.Dispose();

    private async Task<string[][]> CleanAsync(string file, params string[] options)
    {
        await TwinProcess.SucceedAsync(["clean", file, "--out", folder["clean.csv"], .. options]);
        string[] lines = await File.ReadAllLinesAsync(folder["clean.csv"]);
        Assert.Equal("time,raw_mw,mw,flag", lines[0]);
        return [.. lines.Skip(1).Select(line => line.Split(','))];
    }
}
