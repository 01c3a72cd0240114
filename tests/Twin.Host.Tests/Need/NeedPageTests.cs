using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

[Collection(nameof(HeldDemo))]
public sealed class NeedPageTests(HeldDemo held)
{
    [Fact]
    public async Task A_planner_comes_from_the_map_sees_the_coming_days_and_studies_the_past()
    {
        string program = Browser.Find();
        TwinProcess demo = held.Twin;
        await using Browser browser = await Browser.OpenAsync(program, demo.Url);
        IPage page = browser.Page;
        Task ClickAsync(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

        await Expect(page.Locator(".maplibregl-ctrl-scale")).ToBeVisibleAsync();
        await ClickAsync("Need");
        await Expect(page.GetByRole(AriaRole.Table, new() { Name = "Coming days" })).ToContainTextAsync("17 Jan");

        await ClickAsync("Studies");
        await page.GetByLabel("Battery").FillAsync("10");
        await page.GetByLabel("holding").FillAsync("20");
        await ClickAsync("Start");
        await Expect(page.GetByTestId("study-result")).ToContainTextAsync("A battery of 10 MW and 20 MWh would cover", new() { Timeout = 60_000 });
        await Expect(page.GetByTestId("study-result")).ToContainTextAsync("The portfolios below the node would cover");
        string id = (await demo.GetAsync("need/studies")).List("items")[0].Text("id")!;
        Assert.Contains("(simulated data)", (await demo.SendAsync("GET", $"need/studies/{id}/report")).Body);

        await page.GetByRole(AriaRole.Combobox).First.SelectOptionAsync("today");
        await ClickAsync("Start");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("too little history", new() { Timeout = 60_000 });
        await demo.RefusesAsync(400, "no scenario tables", "POST", "need/studies", new { node = "rose-hill", pathways = new[] { "Plan" }, years = new[] { 2035 } });
        Assert.Empty(browser.Faults);
    }
}
