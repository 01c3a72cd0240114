using System.Text;
using CsCheck;
using Twin.Domain;
using Twin.Formats;
using Twin.Grains;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class FeedFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    /// <summary>A simulated flow of one meter's export, the same in every period.</summary>
    public static string D0036(string created, string meter, string date, string flag, double kwh, string? earlierDate = null, int periods = 48)
    {
        string[] body = [$"101|{meter}|AE|SUPP|", .. new[] { earlierDate, date }.OfType<string>().SelectMany(day => Enumerable.Repeat($"103|{flag}|{kwh:0.0}|", periods).Prepend($"102|{day}|"))];
        return string.Join("\r\n", [$"ZHV|1|D0036001|C|HHDC|R|DNO1|{created}||||OPER|", .. body, $"ZPT|1|{body.Length}||1|{created}|", ""]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("MOSMIX_A762.kmz", "A762", "2021-12-20T21:00Z", -2.1, 1.03, 327, 35, 0.0, 0.0)]
    [InlineData("MOSMIX_L_LATEST.kmz", "P0036", "2023-04-12T09:00Z", 9.6, 5.14, 179, 100, 510 / 3.6, 1.2)]
    [InlineData("MOSMIX_L_2023100809_stripped.kmz", "L299", "2023-10-08T09:00Z", 11.8, 1.54, 346, 94, 450 / 3.6, 0.1)]
    [InlineData("MOSMIX_L_2023100809_stripped.kmz", "L130", "2023-10-08T09:00Z", 13.0, 2.57, 12, 98, double.NaN, 0.4)]
    public void Mosmix_is_read_in_the_twins_units_with_radiation_and_rain_moved_to_the_hour_that_they_cover(
        string file, string station, string issue, double celsius, double wind, double degrees, double cloud, double watts, double mm)
    {
        WeatherRun run = Import(TestEnvironment.Shared($"files/weather/{file}")).Weather.Single(run => run.Site == station);
        HalfHour issued = HalfHour.Parse(issue), first = issued + 2;

        Assert.Equal((issued, issued + (2 * 247)), (run.Issued, run.Samples[WeatherVariable.Temperature].KnownRange().End - 1));
        Assert.Equal(
            [celsius, Math.Round(watts, 6), wind, degrees, mm, cloud],
            WeatherVariables.All.Select(variable => run.Samples[variable][variable is WeatherVariable.Irradiance or WeatherVariable.Precipitation ? issued : first]));
    }

    [Theory]
    [InlineData("open_meteo_archive.json", "2025-01-10T02:30Z", 32.7, 3.42)]
    [InlineData("open_meteo_forecast.json", "2026-07-16T02:30Z", 15.5, 1.43)]
    public void Open_Meteo_is_moved_from_its_own_time_zone(string file, string localNoon, double celsius, double wind)
    {
        WeatherRun run = Assert.Single(Import(TestEnvironment.Shared($"files/weather/{file}")).Weather);

        Assert.Equal(("34.76S 138.65E", 72), (run.Site, run.Samples[WeatherVariable.Precipitation].CountKnown()));
        Assert.Equal((celsius, wind), (run.Samples[WeatherVariable.Temperature][HalfHour.Parse(localNoon)], run.Samples[WeatherVariable.WindSpeed][HalfHour.Parse(localNoon)]));
    }

    [Fact]
    public void An_ensemble_in_other_units_keeps_its_members_apart()
    {
        string path = folder.Write("ensemble.json", """
            {"latitude": 51.7, "longitude": -1.2, "utc_offset_seconds": 0,
             "hourly_units": {"temperature_2m_icon_eu_eps": "°F", "wind_speed_10m_member01_icon_eu_eps": "km/h", "direct_radiation": "W/m²", "diffuse_radiation": "W/m²", "cloud_cover_low": "%"},
             "hourly": {"time": [1704110400], "temperature_2m_icon_eu_eps": [50], "wind_speed_10m_member01_icon_eu_eps": [36], "direct_radiation": [70], "diffuse_radiation": [30], "cloud_cover_low": [5]}}
            """);
        (List<WeatherRun> runs, var noon) = (Import(path).Weather, HalfHour.Parse("2024-01-01T12:00Z"));

        Assert.Equal([0, 1], runs.Select(run => run.Member));
        Assert.Equal((10, 100, 10), (runs[0].Samples[WeatherVariable.Temperature][noon], runs[0].Samples[WeatherVariable.Irradiance][noon - 2], runs[1].Samples[WeatherVariable.WindSpeed][noon]));
        Assert.Equal(0, runs[0].Samples[WeatherVariable.Cloud].Length);
    }

    [Theory]
    [InlineData(2019, "2019-10-27T23:30Z", 24_901, 948, 1509 + 878 - 328 + 669)]
    [InlineData(2023, "2023-10-29T23:30Z", 20_829, 2192, 1057 + 653 + 566 - 401 - 527 + 546 - 462 + 904)]
    public void NESOs_demand_is_read_through_the_long_days_fiftieth_period(int year, string last, double demand, double wind, double imports)
    {
        Dictionary<SystemQuantity, Series> read = Import(TestEnvironment.Shared($"files/system/demanddata_{year}.csv.gz")).System.Series.ToDictionary(series => series.Quantity, series => series.Mw);
        var time = HalfHour.Parse(last);

        Assert.Equal((HalfHour.StartOf(new DateOnly(year, 1, 1)), 17_520), (read[SystemQuantity.Demand].Start, read[SystemQuantity.Demand].CountKnown()));
        Assert.Equal((demand, wind, imports), (read[SystemQuantity.Demand][time], read[SystemQuantity.EmbeddedWind][time], read[SystemQuantity.Interconnectors][time]));
    }

    [Theory]
    [InlineData("weather/MOSMIX_A762.kmz")]
    [InlineData("weather/open_meteo_archive.json")]
    [InlineData("system/demanddata_2023.csv.gz")]
    public void A_file_that_is_cut_off_anywhere_is_refused_by_name(string file)
    {
        using var whole = new MemoryStream();
        using (Stream source = InputFile.Open(TestEnvironment.Shared($"files/{file}")))
        {
            source.CopyTo(whole);
        }

        Gen.Int[400, (int)Math.Min(whole.Length - 30, 20_000)].ForAll(length =>
        {
            File.WriteAllBytes(folder["part"], whole.ToArray()[..length]);
            Assert.StartsWith(folder["part"], Assert.ThrowsAny<InputException>(() => Import(folder["part"])).Message);
        }, count: 40);
    }

    [Fact]
    public void Json_is_recognised_in_any_order_of_keys_and_a_row_without_its_dataset_is_not_dropped()
    {
        string notes = new('x', 5000);
        string Elexon(string second) => folder.Write("elexon.json", $$"""
            {"about": "{{notes}}", "data": [{"dataset": "INDO", "startTime": "2024-01-01T12:00Z", "demand": 30000}, { {{second}} "startTime": "2024-01-01T12:30Z", "demand": 31000}]}
            """);
        string weather = folder.Write("sorted.json", $$"""{"about": "{{notes}}", "hourly": {"temperature_2m": [7], "time": ["2024-01-01T12:00"]}, "hourly_units": {"temperature_2m": "°C"}, "latitude": 51.7, "longitude": -1.2, "utc_offset_seconds": 0}""");

        Assert.Equal(7, Import(weather).Weather.Single().Samples[WeatherVariable.Temperature][HalfHour.Parse("2024-01-01T12:00Z")]);
        Assert.Equal([30_000, 31_000], Import(Elexon("\"dataset\": \"INDO\",")).System.Series.Single().Mw.Values.ToArray());
        Assert.EndsWith("row 2: dataset is missing", Assert.ThrowsAny<InputException>(() => Import(Elexon(""))).Message);
    }

    [Fact]
    public void DWDs_list_of_elements_is_no_forecast_and_agrees_on_the_units()
    {
        string path = TestEnvironment.Shared("files/weather/MetElementDefinition.xml");
        Dictionary<string, string> units = System.Xml.Linq.XDocument.Load(path).Descendants("MetElement").DistinctBy(one => one.Element("ShortName")!.Value).ToDictionary(one => one.Element("ShortName")!.Value, one => one.Element("UnitOfMeasurement")!.Value);

        Assert.Equal(["K", "kJ/m2", "m/s", "kg/m2"], new[] { "TTT", "Rad1h", "FF", "RR1c" }.Select(name => units[name]));
        Assert.StartsWith(path, Assert.ThrowsAny<InputException>(() => Import(path)).Message);
    }

    [Fact]
    public void A_flow_is_read_on_either_clock_and_refused_when_cut_anywhere_without_naming_its_meter()
    {
        const string Meter = "2000012345678";
        string flow = D0036("20231030060000", Meter, "20231029", "E", 12.5, periods: 50);
        File.WriteAllText(folder["utf16"], flow, Encoding.Unicode);

        List<SignalSample> samples = DtcFlow.Read(folder["utf16"], LocalCalendar.England).Samples[Meter];

        Assert.Equal((50, HalfHour.Parse("2023-10-28T23:00Z"), 12.5, true), (samples.Count, samples[0].HalfHour, samples[0].Value, samples[0].Estimated));
        Assert.Contains("has 50 periods, where a day in UTC has 48", Assert.Throws<FileException>(() => DtcFlow.Read(folder["utf16"], null)).Message);
        Gen.Int[0, flow.LastIndexOf("ZPT", StringComparison.Ordinal) + 7].ForAll(length =>
            Assert.DoesNotContain(Meter[..5], Assert.Throws<FileException>(() => DtcFlow.Read(folder.Write("cut", flow[..length]), LocalCalendar.England)).Message));
    }

    [Fact]
    public void A_mapping_is_proposed_by_name_or_place_and_a_flow_that_two_circuits_claim_goes_to_neither()
    {
        var network = new Network([
            new Node("rose", NodeKind.Primary, null, "Rose Hill Primary"), new Node("f1", NodeKind.Feeder, "rose", "Rose Hill E1L5"), new Node("f2", NodeKind.Feeder, "rose", "E2L5"), new Node("f3", NodeKind.Feeder, "rose", "E3L5"),
            new Node("near", NodeKind.Secondary, "f1", "Church Way") { Location = new(51.7, -1.2) }]);
        static NerdaCircuit Circuit(string name, params (string Id, Quantity Quantity, string Unit)[] measured) => new([name], name[0] == 'T', [.. measured.Select(one => new NerdaMeasurement(one.Id, one.Quantity, one.Unit))]);
        NerdaSite[] sites =
        [
            new("ROSE HILL 33/11kV", null, [Circuit("E1L5", ("i", Quantity.Current, "A"), ("v", Quantity.Voltage, "kV")), Circuit("E2L5", ("x", Quantity.ActivePower, "MW")), Circuit("E3L5", ("x", Quantity.ActivePower, "MW")), Circuit("E9L5")], 0),
            new("6100_007", new GeoPoint(51.7004, -1.2), [Circuit("TX", ("p", Quantity.ActivePower, "kW"))], 2),
        ];

        NerdaMapping mapping = NerdaMapping.Propose(sites, network);

        Assert.Equal([("nerda:i#current", "f1"), ("nerda:v#voltage", "f1"), ("nerda:p", "near")], mapping.Signals.Select(signal => (signal.Signal, signal.Node)));
        Assert.Equal(["the line 'E9L5' at 'ROSE HILL 33/11kV' matches no feeder", "2 of the measurements at '6100_007' have no id", "'nerda:x' is listed for more than one circuit, so none of their nodes is mapped"], mapping.Notes);
    }

    [Fact]
    public void Nodes_share_their_nearest_site_and_keep_one_that_they_name()
    {
        Node At(string id, double lat) => new(id, NodeKind.Primary, null, id) { Location = new(lat, -1) };
        var sites = new SharedSites(new Dictionary<string, GeoPoint> { ["listed"] = new(51, -1) }, 30);

        Network assigned = sites.Assign(new Network([At("a", 51.1), At("b", 52), At("c", 52.2), At("d", 51) with { WeatherSite = "own" }]));

        Assert.Equal(["listed", "52.00N 1.00W", "52.00N 1.00W", "own"], assigned.Nodes.Select(node => node.WeatherSite));
        Assert.Same(assigned, sites.Assign(assigned));
        Assert.Equal(new GeoPoint(52, -1), sites.PlacesIn(assigned)["52.00N 1.00W"]);
    }

    [Fact]
    public async Task A_window_that_came_back_empty_is_asked_for_again_and_a_slow_one_is_halved()
    {
        (DateTimeOffset start, var windows) = (HalfHour.Parse("2024-01-01").Start, new FeedWindows(TimeSpan.FromDays(32), TimeSpan.FromDays(16), HalfHour.Duration, TimeSpan.Zero));
        (HashSet<int> stored, var step) = ([], new FeedStep(new FeedCursor(), start));
        for (DateTimeOffset now = start.AddDays(32); now < start.AddDays(34); now = step.Due)
        {
            step = await windows.StepAsync(new FeedPoll(step.Cursor, now, null!), (from, to) =>
            {
                int[] days = [.. Enumerable.Range(0, 33).Where(day => start.AddDays(day) >= from && start.AddDays(day) <= to && (day is < 5 or > 20 || now >= start.AddDays(33)))];
                stored.UnionWith(to - from > TimeSpan.FromDays(8) ? throw new FeedException(FeedFaultKind.TooMuch, "slow") : days);
                return Task.FromResult(days.Max(day => (DateTimeOffset?)start.AddDays(day)));
            });
        }

        Assert.Equal(Enumerable.Range(0, 33), stored.Order());
        Assert.Equal((start.AddDays(32), 0), (step.Cursor.Newest, step.Cursor.Gaps.Length));
    }

    private static Import Import(string path) => new ImportReader(Network.Empty, SignalMap.Empty, new ReadOptions(), new ReadLog()).Read([path]);
}
