using System.Globalization;
using System.Text.Json;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class ReserveCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_faulty_wind_capacity_of_the_real_case_gives_no_wild_reserve()
    {
        Finished run = await TwinProcess.SucceedAsync("reserve", TestEnvironment.Shared("cases/gb-reserve"), "--from", "2022-03-04", "--to", "2022-03-08", "--out", folder["out.csv"], "--report", folder["out.html"]);

        string[] lines = File.ReadAllLines(folder["out.csv"]);
        Assert.Equal(("time,issued,positive_mw,negative_mw", 5 * 48), (lines[0], lines.Length - 1));
        Assert.StartsWith("2022-03-04T00:00Z,2022-03-03T08:30Z,", lines[1]);
        Assert.All(lines[1..], line => Assert.InRange(Cell(line, 2), 0, 7000));
        Assert.All(lines[1..], line => Assert.InRange(Cell(line, 3), -8000, -1000));
        Assert.Contains("first for 2022-03-05: Forecasts that cannot be right were set aside (wind, wind-capacity)", run.Errors);
        Assert.Contains("does not cover them: unit wind, interconnector, upward reserve, downward reserve", File.ReadAllText(folder["out.html"]));
    }

    [Fact]
    public async Task Real_wind_forecasts_need_more_reserve_at_a_longer_lead()
    {
        await TwinProcess.SucceedAsync([
            "reserve", .. new[] { 4, 12, 24 }.Select(hours => TestEnvironment.Shared($"files/system/wind-{hours}h.csv.gz")), "--from", "2026-03-10", "--to", "2026-03-12", "--lead", "4,12,24", "--out", folder["out.csv"]]);

        ILookup<double, string> byLead = File.ReadLines(folder["out.csv"]).Skip(1).ToLookup(line => Cell(line, 4));
        Assert.Equal([(4, 144), (12, 144), (24, 144)], byLead.Select(lead => ((int)lead.Key, lead.Count())));
        Assert.All(byLead[4].Zip(byLead[24]), pair => Assert.Equal(Cell(pair.Second, 2) - Cell(pair.First, 2), Cell(pair.Second, 5), 1e-4));
        Assert.True(byLead[24].Average(line => Cell(line, 2) - Cell(line, 3)) > byLead[4].Average(line => Cell(line, 2) - Cell(line, 3)));
    }

    [Theory]
    [InlineData("2024-01-01T00:00Z,,100,90", "system.csv, line 2: issued is blank")]
    [InlineData("2024-01-01T00:10Z,2023-12-31T08:30Z,100,90", "line 2: time 2024-01-01T00:10:00Z is not the start")]
    [InlineData("2024-01-01T00:00Z,2023-12-31T08:30Z,100,90", "no reserve can be set from 2024-01-01")]
    public async Task A_bad_case_is_refused_by_name(string row, string cause)
    {
        folder.Write("case/system.csv", $"time,issued,demand_forecast_mw,demand_mw\n{row}");

        Finished run = await TwinProcess.RunAsync("reserve", folder["case"], "--from", "2024-01-01", "--to", "2024-01-02", "--out", folder["out.csv"]);

        Assert.Contains(cause, run.Errors);
        Assert.Equal((1, false), (run.ExitCode, File.Exists(folder["out.csv"])));
    }

    [Fact]
    public void Elexons_real_period_and_list_of_units_are_read()
    {
        SystemData data = Read(TestEnvironment.Shared("files/elexon/PhysicalData_20220319_27.csv.gz")).With(Read(TestEnvironment.Shared("files/elexon/bm_units.json.gz")));
        (var time, var curtailed) = (HalfHour.Parse("2022-03-19T13:00Z"), new UnitTimeline(data.Segments["E_BTUIW-3"]));

        Assert.Equal(1540 + 1451 + 1372 + 121, data.Segments.Sum(unit => unit.Value.Length));
        Assert.Equal(645, new UnitTimeline(data.Segments["T_DRAXX-1"]).Final(UnitQuantity.Mel, time));
        Assert.Equal((43, 0), (curtailed.Final(UnitQuantity.Pn, time), curtailed.Committed(time)));
        Assert.Equal((UnitClass.Wind, UnitClass.Dispatchable), (data.Classes["T_ABRBO-1"], data.Classes["E_ABERDARE"]));
        Assert.All(data.Classes.Where(unit => unit.Key.StartsWith("I_", StringComparison.Ordinal)), unit => Assert.Equal(UnitClass.Interconnector, unit.Value));
        Assert.Contains("cut off", Assert.Throws<FileException>(() => Read(folder.Write("cut.csv", "HDR,PHYSICAL BM DATA,20220319,27\nPN,U,27,20220319130000,0,20220319133000,0\n"))).Message);
    }

    [Fact]
    public void Insights_rows_and_a_table_of_unit_data_give_one_error()
    {
        string insights = folder.Write("insights.json", JsonSerializer.Serialize(new object[]
        {
            new { dataset = "PN", bmUnit = "T_A", timeFrom = "2024-07-01T11:00:00Z", timeTo = "2024-07-01T11:30:00Z", levelFrom = 200, levelTo = 400 },
            new { dataset = "MELS", bmUnit = "T_A", timeFrom = "2024-07-01T11:00:00Z", timeTo = "2024-07-01T11:30:00Z", levelFrom = 450, levelTo = 450, notificationTime = "2024-07-01T09:00:00Z", notificationSequence = 7 },
            new { dataset = "B1610", bmUnit = "T_A", settlementDate = "2024-07-01", settlementPeriod = 25, quantity = 145 },
        }));
        string table = folder.Write("units.csv", "unit,quantity,from,to,level,notified\nT_A,mel,2024-07-01T00:00Z,2024-07-02T00:00Z,500,2024-06-30T10:00Z");
        var time = HalfHour.Parse("2024-07-01T11:00Z");

        var errors = UnitErrors.Of(Read(insights).With(Read(table)), HalfHourRange.Of(time, 1));

        Assert.Equal((10, 60), (errors[ErrorParts.UpwardReserve, 2][time], errors[ErrorParts.UpwardReserve, 3][time]));
    }

    private static SystemData Read(string path) => SystemFiles.Read(path, new ReadOptions(), new ReadLog());

    private static double Cell(string line, int column) => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture);
}
