using Microsoft.Playwright;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class PageTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task A_browser_sees_a_posted_reading_arrive_and_resumes_after_a_restart()
    {
        string program = Browser.Find();
        string[] serve = ["--case", SimulatedCase.Write(folder), "--at", SimulatedCase.Start, "--speed", "0"];
        using TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], serve);
        await using Browser browser = await Browser.OpenAsync(program, twin.Url);
        IPage page = browser.Page;
        async Task SignInAsync(string key)
        {
            await page.GetByLabel("API key").FillAsync(key);
            await page.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        }

        await SignInAsync("wrong");
        await Expect(page.GetByRole(AriaRole.Alert)).ToHaveTextAsync("That key is not known, or no longer works.");
        await SignInAsync(twin.Key!);
        await Expect(page.GetByTestId("map")).ToHaveAttributeAsync("data-ready", "true");
        await page.Locator("[data-node=gsp]").ClickAsync();
        await Expect(page.Locator("h2")).ToHaveTextAsync("<b>Test</b> GSP");
        await Expect(page.Locator(".u-legend")).ToContainTextAsync("Optimised");
        await Expect(page.GetByText("simulated")).ToHaveCountAsync(0);

        await twin.PostReadingAsync("primary", SimulatedCase.Start, 19);
        await Expect(page.GetByTestId("netMw")).ToHaveTextAsync("19.00 MW");
        await Expect(page.Locator("[data-node=gsp] .value")).ToHaveTextAsync("95%");

        twin.Dispose();
        await Expect(page.Locator("header").GetByRole(AriaRole.Status)).ToContainTextAsync("Not connected");
        using TwinProcess restarted = await TwinProcess.ServeAsync(folder["data"], [.. serve, "--urls", twin.Url]);
        await restarted.PostReadingAsync("primary", SimulatedCase.Start, -2.5);
        await Expect(page.GetByTestId("netMw")).ToHaveTextAsync("-2.50 MW");
        Assert.Empty(browser.Faults);
    }

    public void Dispose() => folder.Dispose();
}
