using System.Net;
using System.Text.Json;
using Microsoft.Playwright;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class ForecastApiTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    private TwinProcess Twin => held.Twin;

    [Fact]
    public async Task The_export_counts_nothing_twice_and_agrees_with_each_nodes_route()
    {
        async Task<string[][]> CsvAsync(string route) => [.. (await Twin.SendAsync("GET", route)).Body.TrimEnd().Split('\n').Select(line => line.Split(','))];
        string[][] local = await CsvAsync("forecasts?quantity=local_mw"), rows = await CsvAsync("forecasts?node=f2");
        JsonElement[] gsp = await Twin.PointsAsync("nodes/gsp/forecast"), feeder = await Twin.PointsAsync("nodes/f2/forecast");

        Assert.Equal(["time", "f1", "f2", "farm", "gsp", "primary", "turbine"], local[0]);
        Assert.All(gsp.Index(), point => Assert.Equal(point.Item.Number("netMw"), local[point.Index + 1].Skip(1).Sum(double.Parse), 1e-5));
        Assert.Equal(1 + (2 * 480), rows.Length);
        Assert.Equal(feeder[^1].GetProperty("quantiles").Number("q95"), double.Parse(rows[^1][Array.IndexOf(rows[0], "q95")]), 1e-5);
    }

    [Fact]
    public async Task A_forecast_has_its_parts_its_envelope_and_its_reactive_power()
    {
        JsonElement noon = (await Twin.PointsAsync("nodes/gsp/forecast-explanation"))[24], members = await Twin.GetAsync("nodes/gsp/forecast-ensemble");
        JsonElement feeder = (await Twin.PointsAsync("nodes/f1/forecast"))[24], envelope = members.GetProperty("points")[24];

        Assert.Equal(noon.Number("netMw"), ((string[])["calendarMw", "temperatureMw", "sunMw", "windMw", "correctionMw"]).Sum(part => noon.Number(part)), 1e-6);
        Assert.Equal(SimulatedCase.Members, members.Number("members"));
        Assert.InRange(envelope.Number("ensembleNetMw"), envelope.Number("minNetMw") + 0.01, envelope.Number("maxNetMw") - 0.01);
        Assert.Equal(0.25 * feeder.Number("netMw"), feeder.Number("netMvar"), 0.02);
        Assert.Equal(double.Hypot(feeder.Number("netMw"), feeder.Number("netMvar")), feeder.Number("apparentMva"), 1e-6);
        Assert.Equal(double.NaN, (await Twin.PointsAsync("nodes/f2/forecast"))[24].Number("netMvar"));
    }

    [Theory]
    [InlineData("forecasts?quantity=volts", "quantity 'volts' is not one of net_mw")]
    [InlineData("forecast-quality?horizon=11", "horizon 11 is not from 0 to 10")]
    [InlineData("forecast-quality?model=worst", "model 'worst' is not one of best")]
    [InlineData("nodes/f1/forecast-quality/daily?horizon=-1", "horizon -1 is not from 0 to 10")]
    public async Task A_wrong_query_is_refused_by_name(string route, string cause)
    {
        (HttpStatusCode status, string detail) = await Twin.SendAsync("GET", route);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, detail);
    }

    [Fact]
    public async Task Scores_follow_the_readings_and_their_revisions_onto_the_screen()
    {
        using var folder = new TempFolder();
        using TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], "--case", SimulatedCase.Write(folder), "--at", "2024-06-17T00:00Z", "--speed", "1000000");
        const string Day = "from=2024-06-17T23:00Z&to=2024-06-18T23:00Z";
        async Task ScoreMatchesAsync()
        {
            JsonElement[] actual = await twin.PointsAsync($"nodes/f1/observations?{Day}"), forecast = await twin.PointsAsync("nodes/f1/forecast?issued=2024-06-17T00:00Z");
            double rmse = Math.Sqrt(actual.Zip(forecast.Skip(46), (a, f) => Math.Pow(a.Number("netMw") - f.Number("netMw"), 2)).Average());
            await Eventually.Holds(async () =>
            {
                JsonElement day = Assert.Single((await twin.GetAsync($"nodes/f1/forecast-quality/daily?{Day}")).GetProperty("items").EnumerateArray(), item => item.Text("model") == "best");
                Assert.Equal(rmse, day.GetProperty("scores").Number("rmseMw"), 1e-5);
            });
        }

        await Eventually.Holds(async () => Assert.True(string.CompareOrdinal((await twin.GetAsync("status")).Text("now"), "2024-06-19T07") > 0));
        await ScoreMatchesAsync();
        await twin.PostReadingAsync("f1", "2024-06-18T12:00Z", (await twin.PointsAsync($"nodes/f1/observations?{Day}"))[26].Number("netMw") + 0.08);
        await twin.SendAsync("POST", "forecast-runs");
        await ScoreMatchesAsync();

        await using Browser browser = await Browser.OpenAsync(Browser.Find(), $"{twin.Url}/#screen=accuracy");
        await browser.Page.GetByLabel("API key").FillAsync(twin.Key!);
        await browser.Page.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await browser.Page.Locator("[data-node=gsp]").ClickAsync();
        await Expect(browser.Page.Locator("h2")).ToHaveTextAsync("<b>Test</b> GSP");
        await Expect(browser.Page.Locator(".u-legend").First).ToContainTextAsync("Ensemble");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_backtests_report_ranks_the_nodes_and_keeps_their_names_as_text()
    {
        using var folder = new TempFolder();
        await TwinProcess.SucceedAsync("backtest", SimulatedCase.Write(folder), "--from", "2024-06-10", "--to", "2024-06-12", "--out", folder["rows.csv"], "--report", folder["report.html"]);
        await using Browser browser = await Browser.OpenAsync(Browser.Find(), new Uri(folder["report.html"]).AbsoluteUri);

        await Expect(browser.Page.Locator("table").First.Locator("a")).ToHaveCountAsync(5);
        await Expect(browser.Page.Locator("summary", new() { HasText = "<b>Test</b> GSP" })).ToHaveCountAsync(1);
        await Expect(browser.Page.Locator(".key").First).ToContainTextAsync("Best on the ensemble");
        Assert.Empty(browser.Faults);
    }
}
