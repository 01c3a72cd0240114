using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

[Collection(nameof(HeldDemo))]
public sealed class DemoTests(HeldDemo held)
{
    [Fact]
    public async Task The_demo_needs_no_key_says_that_it_is_simulated_and_answers_no_other_page()
    {
        string program = Browser.Find();
        TwinProcess demo = held.Twin;
        await using Browser browser = await Browser.OpenAsync(program, $"{demo.Url}/#node=rose-hill");

        await Expect(browser.Page.Locator("header")).ToContainTextAsync("Simulated data");
        await Expect(browser.Page.Locator(".controls")).ToContainTextAsync("Issued");
        Assert.Empty(browser.Faults);
        Assert.Equal(0, (await demo.GetAsync("status")).GetProperty("lastRun").Number("failedNodes"));
        Assert.Equal(120, (await demo.GetAsync("nodes?kind=feeder")).GetProperty("items").GetArrayLength());
        Assert.Equal(30, (await demo.GetAsync("nodes?kind=generator")).GetProperty("items").GetArrayLength());

        foreach ((string header, string value) in new[] { ("Origin", "https://elsewhere.example"), ("Host", "elsewhere.example"), ("Sec-Fetch-Site", "cross-site") })
        {
            using HttpClient otherPage = demo.ClientWith(null);
            otherPage.DefaultRequestHeaders.Add(header, value);
            Assert.Equal(System.Net.HttpStatusCode.Forbidden, (await demo.SendAsync("GET", "nodes", client: otherPage)).Status);
        }
    }
}
