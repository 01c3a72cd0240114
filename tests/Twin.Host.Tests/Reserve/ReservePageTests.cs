using System.Text.Json;
using Microsoft.Playwright;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

[Collection(nameof(HeldDemo))]
public sealed class ReservePageTests(HeldDemo held)
{
    [Fact]
    public async Task The_demo_sets_all_24_lead_times_unasked_and_the_page_explains_one()
    {
        string program = Browser.Find();
        TwinProcess demo = held.Twin;
        await Eventually.Holds(() => demo.GetAsync("nodes/gb/reserve/explanation?time=2024-01-17T17:00Z"));

        JsonElement reserve = await demo.GetAsync("nodes/gb/reserve"), why = (await demo.GetAsync("nodes/gb/reserve/explanation?time=2024-01-17T17:00Z&lead=12&risk=0.99")).GetProperty("negative");
        JsonElement point = reserve.List("points").Single(one => (one.Text("time"), one.Number("leadHours"), one.Number("risk")) == ("2024-01-17T17:00:00Z", 12, 0.99));
        Assert.Equal((24 * 48 * 2, "2024-01-16T10:30:00Z", "[]"), (reserve.List("points").Length, reserve.Text("issued"), reserve.GetProperty("notes").GetRawText()));
        Assert.Equal(point.Number("negativeMw"), why.List("lines").Sum(line => line.Number("mw")), 1e-6);
        Assert.True(reserve.List("points").Where(one => one.Number("leadHours") == 24).Average(one => one.Number("contingencyPositiveMw")) > 300);
        Assert.Equal("2024-01-16T10:30:00Z", (await demo.GetAsync("nodes/gb/reserve/short-notice")).Text("latestError"));
        Assert.StartsWith("time,lead_hours,risk,positive_mw", (await demo.SendAsync("GET", "nodes/gb/reserve?format=csv")).Body);
        Assert.Contains("(simulated data)", (await demo.SendAsync("GET", "nodes/gb/reserve/report")).Body);
        await demo.RefusesAsync(400, "1 to 24 hours", "GET", "nodes/gb/reserve?lead=25");
        await demo.RefusesAsync(400, "such as 0.997", "GET", "nodes/gb/reserve?risk=99.7");
        await demo.RefusesAsync(404, "no reserve for 2024-01-18", "GET", "nodes/gb/reserve?day=2024-01-18");

        await using Browser browser = await Browser.OpenAsync(program, $"{demo.Url}/#screen=reserve");
        await Expect(browser.Page.GetByRole(AriaRole.Table, new() { Name = "Positive reserve" })).ToContainTextAsync("Tail calibration");
        await browser.Page.GetByRole(AriaRole.Button, new() { Name = "How it has fared" }).ClickAsync();
        await Expect(browser.Page.GetByRole(AriaRole.Table, new() { Name = "How the reserve has fared" })).ToContainTextAsync("short notice");
        Assert.Empty(browser.Faults);
    }
}
