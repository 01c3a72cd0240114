using Twin.Domain;
using Twin.Tests;

namespace Twin.Formats.Tests;

public sealed class NeedFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("ed1", "demand", 74341 + 1387 - 1000 - 6280 - 2352 - 4100)]
    [InlineData("ed1", "evs", 43192.092 + 30264.2)]
    [InlineData("ed1", "heat_pumps", 17002.069 * (6.28 + 2.352) / 6.28)]
    [InlineData("es1", "wind", 85404.75 + 25827.12)]
    [InlineData("es1", "embedded_wind", 739.7 + 11759.04 + 770.2708)]
    [InlineData("es1", "solar", 30950.48 + 18105.12 + 12744.82)]
    [InlineData("es1", "hydro", 361.4581 + 196.3987 + 1366.76)]
    public void The_published_tables_count_nothing_twice(string table, string part, double expected) => Assert.Equal(
        expected, FutureTables.Read(Published($"fes2025_{table}_v006.csv")).Single(size => size is { Pathway: "Holistic Transition", Year: 2035 } && size.Part.Name() == part).Value, 1e-3);

    [Fact]
    public void The_published_profiles_start_at_midnight_and_know_their_days()
    {
        DayShape[] heat = DeviceFiles.Read(Published("air_source_heat_profiles.csv")).Shapes;
        DayShape ev = Assert.Single(DeviceFiles.Read(Published("plugin70_Weekend_Level_2_Diversified_Average_of_1200_EVs.csv")).Shapes);
        DayShape[] workbook = DeviceFiles.Read(new TableFile(Published("air_source_heat_profiles.csv").Path.Replace("air_source_heat_profiles.csv", "normalised_half_hourly_profiles.xlsx"),
            ReadOptions.From(ReadOptions.ForTables, option => option.Name == "sheet" ? "Total heat 100% ASHP" : null), new ReadLog())).Shapes;

        Assert.All([heat, workbook], shapes => Assert.Equal([-3, 0, 3, 6, 9, 12, 15, 18], shapes.Select(shape => shape.Celsius!.Value)));
        Assert.Equal((0.011154, 0.011223), (heat[0].Values[0], heat[0].Values[47]));
        Assert.Equal(1, workbook[0].Values.Sum(), 0.01);
        Assert.Equal((true, 48), (ev.RestDay, ev.Values.Length));
    }

    [Fact]
    public void A_nodes_own_table_and_a_trial_read_as_people_save_them()
    {
        Assert.Equal([new("Plan", 2030, NeedPart.Solar, 12.5, true)], FutureTables.Read(Written("\uFEFFPathway;Year;Solar (MW);EV (GWh)\r\nPlan;2030;12,5;\r\n")));
        Assert.Equal(["Plan", "Plan"], FutureTables.Read(Written("pathway,year,peak_mw\nPlan,2030,1\nPLAN,2035,2\n")).Select(size => size.Pathway));
        Assert.Equal([0, 0, 1, 1], DeviceFiles.Read(Written(string.Concat(Enumerable.Range(0, 24).Select(hour => $"{hour},{hour:00}:00\n").Prepend("kw,time\n")))).Shapes[0].Values[..4]);
        Assert.Equal([2, 5], DeviceFiles.Read(Written("home,time,kw\na,2024-01-01T00:00Z,1\nb,2024-01-01T00:00Z,3\na,2024-01-01T00:30Z,5\n")).TrialKw.Values.ToArray());
    }

    [Fact]
    public void A_fault_is_named_with_its_line()
    {
        Assert.Contains("line 2: solar_mw must be from 0", Assert.ThrowsAny<InputException>(() => FutureTables.Read(Written("pathway,year,solar_mw\nPlan,2030,-1\n"))).Message);
        Assert.Contains("the profile has 2 times", Assert.ThrowsAny<InputException>(() => DeviceFiles.Read(Written("time,kw\n00:00,1\n00:30,2\n"))).Message);
    }

    [Fact]
    public void A_blank_hour_at_the_spring_change_shows_local_time()
    {
        TableFile file = Written(string.Concat(Enumerable.Range(0, 24).Select(i => $"2021-03-28 {i / 4:00}:{i % 4 * 15:00},{(i / 4 == 1 ? "" : i / 4)}\n").Prepend("time,mw\n")));
        Assert.Equal(4, SeriesPower.Of(file, SeriesChoice.One(new MeasurementFile(file))).Mw[HalfHour.Parse("2021-03-28T03:00Z")]);
    }

    public void Dispose() => folder.Dispose();

    private static TableFile Published(string name) => new(TestEnvironment.Shared($"files/scenarios/{name}"), new ReadOptions(), new ReadLog());

    private TableFile Written(string text) => new(folder.Write("a.csv", text), new ReadOptions(), new ReadLog());
}
