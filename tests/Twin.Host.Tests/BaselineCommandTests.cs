using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class BaselineCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    /// <summary>A home of 1 kWh with a charger of 2 behind its meter, a control home, and a newcomer. All use 10 more on the event day.</summary>
    public BaselineCommandTests()
    {
        folder.Write("bare/network.csv", "id,kind,parent,name\ngroup,gsp_group,,Group\nfsp,portfolio,group,Provider\n");
        folder.Write("case/network.csv", File.ReadAllText(folder["bare/network.csv"]));
        folder.Write("case/units.csv", "unit,portfolio,asset_class,count,behind,control\nhome,fsp,household,1,,\ncar,fsp,ev,1,home,\ncontrol,fsp,household,1,,true\nnew,fsp,household,1,,\n");
        folder.Write("case/events.csv", "portfolio,start,end,direction,price_gbp_kwh,notice_hours\nfsp,2024-10-19T10:00Z,2024-10-19T12:00Z,up,0.1,24\n");
        IEnumerable<string> Rows(string unit, string from, int kwh) => new HalfHourRange(HalfHour.Parse(from), HalfHour.Parse("2024-10-28")).Times
            .Select(time => $"{unit},{time},{kwh + (LocalCalendar.England.ToLocal(time).Date == new DateOnly(2024, 10, 19) ? 10 * kwh : 0)}");
        File.WriteAllLines(folder["case/meters.csv"], ["unit,time,kwh", .. Rows("home", "2024-09-01", 3), .. Rows("car", "2024-09-01", 2), .. Rows("control", "2024-09-01", 1), .. Rows("new", "2024-10-25", 1)]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--method bl01")]
    [InlineData("--method four-week")]
    [InlineData("--method reference --reference-from 2024-10-07 --reference-to 2024-10-20")]
    public async Task Every_unit_has_a_row_for_each_half_hour_of_the_local_days(string options)
    {
        Finished run = await RunAsync($"case --from 2024-10-26 --to 2024-10-27 {options}");
        Assert.True(run.ExitCode == 0, run.Errors);
        string[] lines = await File.ReadAllLinesAsync(folder["out.csv"]);
        ILookup<string, string> kwh = lines.Skip(1).Select(line => line.Split(',')).ToLookup(row => row[0], row => row[2]);

        Assert.Equal(["unit,time,baseline_kwh", "home,2024-10-25T23:00Z,1"], lines[..2]);
        Assert.All(new[] { ("home", "1"), ("car", "2"), ("new", "") }, unit => Assert.Equal(Enumerable.Repeat(unit.Item2, 48 + 50), kwh[unit.Item1]));
        Assert.Equal(options.Contains("bl01"), kwh["control"].First() == "1");
        Assert.Contains("too-little-history: 2. The first is 'new' on 2024-10-26", run.Errors);
    }

    [Theory]
    [InlineData("case --from 2024-10-02 --to 2024-10-01", "is before --from")]
    [InlineData("case --from 2023-10-01 --to 2023-10-02", "meter readings run from 2024-09-01")]
    [InlineData("case --from 2025-10-01 --to 2025-10-02", "meter readings run from 2024-09-01")]
    [InlineData("bare --from 2024-10-01 --to 2024-10-02", "has no meter readings")]
    [InlineData("case --from 2024-10-01 --to 2024-10-02 --method magic", "regression, bl01, four-week, reference")]
    [InlineData("case --from 2024-10-01 --to 2024-10-02 --method reference", "go together")]
    [InlineData("case --from 2024-10-01 --to 2024-10-02 --method reference --reference-from 2024-09-09 --reference-to 2024-09-08", "before it starts")]
    [InlineData("case --from 2024-10-01 --to 2024-10-02 --method reference --reference-from 2024-10-09 --reference-to 2024-10-18", "with the reference period")]
    public async Task Bad_input_gets_one_line_and_no_file(string arguments, string cause)
    {
        Finished run = await RunAsync(arguments);
        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.False(Path.Exists(folder["out.csv"]));
    }

    public void Dispose() => folder.Dispose();

    private Task<Finished> RunAsync(string arguments)
    {
        string[] words = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return TwinProcess.RunAsync(["baseline", folder[words[0]], .. words[1..], "--out", folder["out.csv"]]);
    }
}
