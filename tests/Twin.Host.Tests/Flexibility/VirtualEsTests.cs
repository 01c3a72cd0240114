using System.Text.Json;
using Microsoft.Playwright;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;
using static Twin.Host.Tests.FlexCase;

namespace Twin.Host.Tests;

public sealed class VirtualEsTests(HeldFlexTwin held) : IClassFixture<HeldFlexTwin>
{
    private TwinProcess Twin => held.Twin;

    [Fact]
    public async Task Small_portfolios_are_shown_only_together_and_only_their_provider_sees_them_apart()
    {
        async Task<double> CountAsync(string node, HttpClient? client = null) => (await Twin.CallAsync("GET", $"assets?node={node}", client: client)).Number("count");
        Assert.Equal((double[])[35, 24, double.NaN, double.NaN], (double[])[await CountAsync("gsp"), await CountAsync("p1"), await CountAsync("p2"), await CountAsync("homes-gsp")]);
        Assert.Equal((double[])[23, 4, 0], (double[])[await CountAsync("gsp", held.Homes), await CountAsync("p2", held.Homes), await CountAsync("p2", held.Cars)]);
        Assert.Empty(await Twin.PointsAsync("demand?node=p2"));
        await Twin.RefusesAsync(422, "too few homes", "POST", "flexibility", Ask("p2"));

        JsonElement small = await Twin.GetAsync("flexibility/events/homes-p2-20240217-1600"), large = await Twin.GetAsync("flexibility/events/homes-p1-20240217-1600");
        Assert.Equal(double.NaN, small.GetProperty("summary").Number("deliveredKwh"));
        Assert.All(small.List("points"), point => Assert.Equal(double.NaN, point.Number("baselineMw")));
        Assert.Equal(("mixed", "hindcast"), (Assert.Single(large.List("segments")).Text("segment"), large.Text("forecast")));
    }

    [Fact]
    public async Task A_providers_key_does_not_reach_anothers_units()
    {
        await Twin.RefusesAsync(404, "is not a known unit", "GET", "units/homes-p1-00/meters", client: held.Cars);
        await Twin.RefusesAsync(404, "is not a known unit", "DELETE", "units/homes-p1-00", client: held.Cars);
        await Twin.RefusesAsync(400, "is not a known unit", "POST", "meters", Meters("homes", new(Now, Now + 1)), held.Cars);
        await Twin.RefusesAsync(404, "not one of yours", "GET", "units?portfolio=homes-p1", client: held.Cars);
        await Twin.RefusesAsync(400, "not one of yours", "POST", "limits", new[] { new { portfolio = "homes-p1", time = "2024-02-25T10:00Z", downMw = 0 } }, held.Cars);
        await Twin.RefusesAsync(400, "its id is taken", "POST", "units", new[] { new { unit = "homes-p1-00", portfolio = "cars-p1" } }, held.Cars);
        await Twin.RefusesAsync(400, "is not a known unit", "POST", "units", new[] { new { unit = "spy", portfolio = "cars-p1", behind = "homes-p1-00" } }, held.Cars);
        await Twin.RefusesAsync(404, "there is no event", "GET", "flexibility/events/homes-p1-20240217-1600/statement", client: held.Cars);
    }

    [Fact]
    public async Task Demand_is_the_sum_of_the_units_baselines_and_each_is_explained()
    {
        JsonElement[] units = await Task.WhenAll(Of("cars").Select(unit => Twin.CallAsync("GET", $"units/{unit.Id}/baseline", client: held.Cars)));
        JsonElement cars = (await Twin.GetAsync("demand?node=gsp")).List("assetClasses").Single(part => part.Text("assetClass") == "ev"), noon = units[0].List("points")[24];

        Assert.Equal(units.Sum(unit => unit.List("points")[24].Number("baselineKwh")) / 500, cars.List("points")[24].Number("baselineMw"), 1e-7);
        Assert.Equal(noon.Number("baselineKwh"), noon.GetProperty("parts").EnumerateObject().Sum(part => part.Value.GetDouble()), 1e-5);
        await Twin.RefusesAsync(404, "has no forecast", "GET", "nodes/gsp/forecast");
    }

    [Fact]
    public async Task Any_levels_may_be_asked_for_and_no_quantile_passes_a_limit()
    {
        (string, object?)[] tomorrow = [("start", "2024-02-20T17:00Z"), ("levels", new[] { 0.997, 0.003, 0.5 })];
        JsonElement free = await Twin.CallAsync("POST", "flexibility", Ask("p1", tomorrow));
        await Twin.CallAsync("POST", "limits", new[] { new { portfolio = "cars-p1", time = "2024-02-20T17:00Z", downMw = 0.001 } }, held.Cars);
        JsonElement limited = await Twin.CallAsync("POST", "flexibility", Ask("p1", tomorrow)), cars = limited.List("assetClasses")[0].List("points")[34];

        Assert.Equal(48, free.List("points").Length);
        Assert.Equal(["q00.3", "q50", "q99.7"], cars.GetProperty("responseMw").EnumerateObject().Select(level => level.Name));
        Assert.Equal(-0.001, cars.GetProperty("responseMw").Number("q00.3"), 1e-9);
        Assert.InRange(limited.Number("expectedMwh") / free.Number("expectedMwh"), 0.7, 0.9);

        JsonElement[] shares = (await Twin.CallAsync("POST", "flexibility/events", Ask("p1", tomorrow[0], ("durationHours", 0.5), ("mw", 1)))).List("providers");
        Assert.Equal(("cars", 0.5), (shares[0].Text("provider"), shares[0].Number("askedKwh")));
    }

    [Theory]
    [InlineData("priceGbpKwh", 3.0, 422, "1.25")]
    [InlineData("direction", "up", 422, "up")]
    [InlineData("start", "2024-03-19T17:00Z", 422, "outside the baselines, which run from 2024-02-19T00:00Z to 2024-02-27T00:00Z")]
    [InlineData("durationHours", -1.0, 400, "is not after the start")]
    [InlineData("start", "2024-02-19T17:10Z", 400, "not the start of a half-hour")]
    [InlineData("price", 1.0, 400, "$.price is not a known field")]
    [InlineData("node", "p9", 404, "'p9' is not in the network")]
    public Task A_query_that_cannot_be_answered_says_why(string field, object value, int status, string cause) => Twin.RefusesAsync(status, cause, "POST", "flexibility", Ask("gsp", (field, value)));

    [Fact]
    public async Task Events_overlap_only_as_stacked_services_and_one_that_is_cancelled_frees_its_time()
    {
        (string, object?) day = ("start", "2024-02-22T17:00Z");
        await Twin.CallAsync("POST", "flexibility/events", Ask("p1", day, ("id", "first")));

        await Twin.RefusesAsync(409, "overlaps event 'first'", "POST", "flexibility/events", Ask("gsp", ("start", "2024-02-22T17:30Z")));
        await Twin.RefusesAsync(409, "overlaps event 'first'", "POST", "flexibility/events", Ask("p1", day, ("direction", "up"), ("service", "other")));
        await Twin.RefusesAsync(409, "already exists with other terms", "POST", "flexibility/events", Ask("p1", day, ("id", "first"), ("priceGbpKwh", 0.5)));
        await Twin.RefusesAsync(409, "does not end until", "POST", "flexibility/events/first/settlement");
        await Twin.RefusesAsync(400, "has passed", "POST", "flexibility/events", Ask("p1", ("start", "2024-02-19T09:00Z")));
        await Twin.CallAsync("POST", "flexibility/events", Ask("p1", day, ("service", "other")));
        await Twin.CallAsync("DELETE", "flexibility/events/first");
        await Twin.CallAsync("POST", "flexibility/events", Ask("p1", day));
    }

    [Fact]
    public async Task Fast_readings_make_a_half_hour_as_they_come()
    {
        async Task<double> SendAsync(string time, double kwh)
        {
            await Twin.CallAsync("POST", "meters", new[] { new { unit = "cars-p1-00", time, kwh, minutes = 10 } }, held.Cars);
            return Assert.Single((await Twin.CallAsync("GET", "units/cars-p1-00/meters?from=2024-02-19T10:00Z", client: held.Cars)).List("points")).Number("kwh");
        }

        Assert.Equal((double[])[0.3, 0.45, 0.9, 0.6], (double[])[await SendAsync("2024-02-19T10:10Z", 0.1), await SendAsync("2024-02-19T10:00Z", 0.2), await SendAsync("2024-02-19T10:20Z", 0.6), await SendAsync("2024-02-19T10:20Z", 0.3)]);
        await Twin.RefusesAsync(400, "meters[0]: time '2024-02-19T10:10Z' is not the start of 30 minutes", "POST", "meters", new[] { new { unit = "cars-p1-00", time = "2024-02-19T10:10Z", kwh = 1 } }, held.Cars);
    }

    [Fact]
    public async Task Another_twin_pulls_the_schema_and_takes_the_providers_own_quantiles()
    {
        using var folder = new TempFolder();
        using TwinProcess pulling = await TwinProcess.StartAsync(
            await TwinProcess.AddKeyAsync(folder["data"], "admin"),
            new() { ["AllowedTargets"] = Twin.Url },
            ["serve", "--data", folder["data"], "--case", Write(folder, "case", whole: false), "--at", Now.ToString(), "--speed", "0"]);
        await pulling.RefusesAsync(400, "not in the setting Twin:AllowedTargets", "PUT", "providers/homes", new { schemaUrl = pulling.Url });
        await pulling.CallAsync("PUT", "providers/homes", new { schemaUrl = $"{Twin.Url}/api/v1", schemaKey = held.HomesKey, ownsModel = true });
        await Eventually.Holds(async () => Assert.Equal(23, (await pulling.GetAsync("assets")).Number("count")));

        JsonElement own = await Twin.CallAsync("POST", "flexibility", Ask("p1", ("noticeHours", 7)), held.Homes), joined = await pulling.CallAsync("POST", "flexibility", Ask("p1", ("noticeHours", 7)));
        Assert.Equal(own.List("points")[34].GetProperty("responseMw").Number("q05"), joined.List("points")[34].GetProperty("responseMw").Number("q05"), 1e-8);

        await pulling.CallAsync("PUT", "providers/cars", new { schemaUrl = $"{Twin.Url}/api/v1", schemaKey = "wrong" });
        await Eventually.Holds(async () => Assert.Equal("""{"cars-p1":"it answered 401"}""", (await pulling.GetAsync("providers")).List("items")[0].GetProperty("faults").GetRawText()));
    }

    [Fact]
    public async Task An_import_by_url_brings_units_meters_and_events_and_a_bad_file_brings_nothing()
    {
        using var folder = new TempFolder();
        using TwinProcess twin = await TwinProcess.ServeAsync(folder["data"]);
        Assert.Contains("35 units", (await TwinProcess.SucceedAsync("import", Write(folder, "case", whole: true), "--url", twin.Url, "--key", twin.Key!)).Errors);
        await Eventually.Holds(async () => Assert.Equal(35, (await twin.GetAsync("assets")).Number("count")));

        using var upload = new StringContent("unit,time,kwh\nhomes-p1-00,2024-02-19T10:00Z,1\nnobody,2024-02-19T10:00Z,1");
        Assert.Contains("line 3: unit 'nobody' is not a known unit", await (await twin.Client.PostAsync("imports", upload, TestContext.Current.CancellationToken)).Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_screen_shows_the_fan_and_dispatches_it()
    {
        await using Browser browser = await Browser.OpenAsync(Browser.Find(), $"{Twin.Url}/#screen=flexibility&node=p1");
        IPage page = browser.Page;
        await page.GetByLabel("API key").FillAsync(Twin.Key!);
        await page.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await Expect(page.GetByTestId("assets")).ToHaveTextAsync("EV chargers: 12 · Homes: 12");
        await page.GetByLabel("Start: day").SelectOptionAsync("Sat 24 Feb");
        await page.GetByLabel("Price").FillAsync("9");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("1.25");
        await page.GetByLabel("Price").FillAsync("1");
        await Expect(page.GetByTestId("expected")).ToContainTextAsync("MWh");
        await page.GetByRole(AriaRole.Button, new() { Name = "Dispatch" }).ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Tell providers" }).ClickAsync();

        await Expect(page.GetByTestId("event-status")).ToHaveTextAsync("scheduled");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "<b>Homes</b>" }).First).ToBeVisibleAsync();
        Assert.Empty(browser.Faults);
    }
}
