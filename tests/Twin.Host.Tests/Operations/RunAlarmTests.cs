using Microsoft.Playwright;
using Twin.Domain;
using Twin.Grains;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class RunAlarmTests
{
    [Theory]
    [InlineData("00:00", "06:00", null)]
    [InlineData("00:00", "06:30", "06:00")]
    [InlineData("06:00", "11:30", null)]
    [InlineData("00:00", "13:00", "12:00")]
    [InlineData("12:30", "13:00", null)]
    public void A_run_is_overdue_once_the_half_hour_in_which_it_fell_due_is_over(string last, string now, string? missed)
    {
        static HalfHour At(string time) => HalfHour.Parse($"2024-06-10T{time}Z");

        Assert.Equal(missed is null ? null : $"The forecast run of {At(missed)} has not been made", RunAlarms.OfForecast(At(last), At(now), new TwinOptions()));
    }

    [Fact]
    public async Task A_reserve_that_could_not_be_set_fails_the_health_check_and_shows_in_the_header()
    {
        const string Alarm = "The reserve for 2024-06-11 has not been set";
        string program = Browser.Find();
        using var folder = new TempFolder();
        folder.Write("network.csv", "id,kind,parent,name\ngb,system,,Great Britain");
        using TwinProcess twin = await TwinProcess.StartAsync(
            await TwinProcess.AddKeyAsync(folder.Path, "admin"), new() { ["DailyReserve"] = "true" }, ["serve", "--data", folder.Path, "--at", "2024-06-10T13:00Z", "--speed", "0"]);
        Assert.True((await twin.Client.GetAsync("/health", TestContext.Current.CancellationToken)).IsSuccessStatusCode);

        // An outturn without any forecast gives no error to learn from.
        await twin.CallAsync("POST", "system/values", new[] { new { quantity = "demand", time = "2024-06-10T00:00Z", mw = 20_000 } });

        await Eventually.Holds(async () => Assert.Equal(Alarm, (await twin.GetAsync("status")).Text("alarm")));
        using HttpResponseMessage health = await twin.Client.GetAsync("/health", TestContext.Current.CancellationToken);
        Assert.Equal(503, (int)health.StatusCode);
        Assert.Contains(Alarm, await health.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
        await using Browser browser = await Browser.OpenAsync(program, twin.Url);
        await browser.Page.GetByLabel("API key").FillAsync(twin.Key!);
        await browser.Page.GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await Expect(browser.Page.GetByRole(AriaRole.Alert)).ToHaveTextAsync(Alarm);
    }
}
