using Microsoft.Playwright;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class DataPageTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    private TwinProcess Twin => held.Twin;

    [Fact]
    public async Task An_engineer_uploads_a_fault_finds_it_first_on_the_screen_and_undoes_its_flag()
    {
        await using Browser browser = await Browser.OpenAsync(Browser.Find(), $"{Twin.Url}/#screen=import");
        IPage page = browser.Page;
        ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).Last;
        await page.GetByLabel("API key").FillAsync(Twin.Key!);
        await Button("Open").ClickAsync();
        string zeros = string.Concat(Enumerable.Range(0, 24).Select(hour => $"\n2024-06-05T{hour:00}:00Z,0"));
        await page.GetByLabel("Files").SetInputFilesAsync(new FilePayload { Name = "f1.csv", MimeType = "text/csv", Buffer = System.Text.Encoding.UTF8.GetBytes($"time,mw{zeros}") });
        await page.GetByLabel("Options").FillAsync("--node f1");
        await Button("Import").ClickAsync();
        await Expect(page.GetByTestId("imported")).ToContainTextAsync("48 revised");
        await Twin.SendAsync("POST", "forecast-runs");
        await Eventually.Holds(async () => Assert.Equal("f1", (await Twin.GetAsync("data-quality")).GetProperty("items")[0].Text("node")));

        await Button("Data quality").ClickAsync();
        ILocator flagged = page.GetByRole(AriaRole.Row).Filter(new() { HasText = "Read zero" });
        await Expect(page.Locator("h2")).ToHaveTextAsync("Feeder one");
        await flagged.GetByRole(AriaRole.Button, new() { Name = "Undo" }).ClickAsync();

        await Expect(page.GetByRole(AriaRole.Row).Filter(new() { HasText = "undone by" })).ToHaveCountAsync(1);
        await Twin.ShowsAsync("f1", "2024-06-05T12:00Z", "netMw", 0);
        await Button("True demand").ClickAsync();
        await page.Locator("[data-node=f1]").ClickAsync();
        await Expect(page.GetByTestId("hidden-solar")).ToBeVisibleAsync();
        Assert.Empty(browser.Faults);
    }
}
