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

    [Fact]
    public async Task The_demo_needs_no_key_says_that_it_is_simulated_and_answers_no_other_page()
    {
        string program = Browser.Find();
        using TwinProcess demo = await TwinProcess.StartAsync(key: null, "demo", "--at", "2024-06-10T10:00Z", "--no-browser");
        await using Browser browser = await Browser.OpenAsync(program, $"{demo.Url}/#node=rose-hill");

        await Expect(browser.Page.Locator("header")).ToContainTextAsync("Simulated data");
        await Expect(browser.Page.Locator(".controls")).ToContainTextAsync("Issued");
        await Expect(browser.Page.Locator(".clock")).Not.ToContainTextAsync("11:00 BST");
        Assert.Empty(browser.Faults);
        Assert.Equal(0, (await demo.GetAsync("status")).GetProperty("lastRun").Number("failedNodes"));
        Assert.Equal(120, (await demo.GetAsync("nodes?kind=feeder")).GetProperty("items").GetArrayLength());
        Assert.Equal(30, (await demo.GetAsync("nodes?kind=generator")).GetProperty("items").GetArrayLength());

        foreach ((string header, string value) in new[] { ("Origin", "https://elsewhere.example"), ("Host", "elsewhere.example") })
        {
            using HttpClient otherPage = demo.ClientWith(null);
            otherPage.DefaultRequestHeaders.Add(header, value);
            Assert.Equal(System.Net.HttpStatusCode.Forbidden, (await demo.SendAsync("GET", "nodes", client: otherPage)).Status);
        }
    }

    public void Dispose() => folder.Dispose();
}
