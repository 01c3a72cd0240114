using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class ControlRoomTests
{
    [Fact]
    public async Task An_engineer_finds_a_coming_overload_tries_the_remedy_dispatches_it_and_sees_it_settled()
    {
        string program = Browser.Find();
        using TwinProcess demo = await TwinProcess.StartAsync(key: null, "demo", "--at", "2024-01-16T10:00Z", "--speed", "300", "--no-browser");
        await using Browser browser = await Browser.OpenAsync(program, demo.Url);
        IPage page = browser.Page;

        // The first alert of this evening that providers can meet.
        string? chosen = null;
        foreach (JsonElement alert in (await demo.GetAsync("alerts")).List("items").Where(alert => alert.GetProperty("from").GetDateTime() is { Day: 16, Hour: >= 15 }).TakeWhile(_ => chosen is null))
        {
            JsonElement remedy = await demo.CallAsync("POST", "remedies", new { alert = alert.Text("id") });
            chosen = remedy.Number("shortfallMw") == 0 && remedy.Number("riskBefore") > 0.2 ? alert.Text("id") : null;
        }

        await page.Locator($"[data-alert='{chosen}']").GetByRole(AriaRole.Button, new() { Name = "Find a remedy" }).ClickAsync();
        await Expect(page.GetByTestId("remedy")).ToContainTextAsync("Under the accepted 5.0%");
        async Task<double> RiskAsync(string which) => double.Parse((await page.GetByTestId(which).InnerTextAsync()).Trim('<', '>', '%'));
        Assert.InRange(await RiskAsync("scenario-risk"), 0, 5);
        Assert.InRange(await RiskAsync("live-risk"), 10, 100);

        await page.GetByRole(AriaRole.Button, new() { Name = "Dispatch for real" }).ClickAsync();
        await Expect(page.GetByTestId("live-risk")).ToHaveTextAsync(new System.Text.RegularExpressions.Regex(@"^<?[0-4]\.\d%$"));
        await page.GetByRole(AriaRole.Link, new() { Name = "Follow its settlement" }).First.ClickAsync();
        await Expect(page.GetByTestId("event-status")).ToHaveTextAsync("settled", new() { Timeout = 300_000 });
        await Expect(page.GetByRole(AriaRole.Table, new() { Name = "Settlement" })).ToContainTextAsync("£");
        await Expect(page.Locator(".clock")).Not.ToContainTextAsync("10:00");
        Assert.Empty(browser.Faults);
    }
}
