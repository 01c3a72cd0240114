using System.Text.Json;
using Microsoft.Playwright;
using Twin.Domain;
using Twin.Formats;
using Twin.Tests;
using static Microsoft.Playwright.Assertions;

namespace Twin.Host.Tests;

public sealed class ConnectedTwinTests : IDisposable
{
    private const int BackfillDays = 70;
    private static readonly HalfHour Start = HalfHour.Parse("2019-07-01T18:00Z");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task From_a_network_file_and_settings_it_backfills_and_forecasts_and_rides_out_an_outage_a_429_and_a_restart()
    {
        (Case real, string browserProgram) = (CaseReader.Read(TestEnvironment.Shared("cases/stentaway")), Browser.Find());
        await using MockServices services = await MockServices.StartAsync((mock, _) =>
        {
            mock.Now = Start;
            mock.MapNerda(real.Network["stentaway"], real.Readings["stentaway"].Mw);
            mock.MapSettlement(real.Readings["solar-farm"].Mw);
            mock.MapOpenMeteo(real.Weather.Single().Samples);
        });
        await TwinProcess.SucceedAsync("init", folder.Path);
        File.Copy(TestEnvironment.Shared("cases/stentaway/network.csv"), folder["network.csv"], overwrite: true);
        folder.Write("settings.json", $$"""
            { "Feeds": {
              "Nerda": { "Url": "{{services.Url}}/nerda", "Username": "{{MockServices.User}}", "ApiKey": "{{MockServices.NerdaKey}}", "AcceptProposals": true, "BackfillDays": {{BackfillDays}}, "RetrySeconds": 0.05, "CallsPerMinute": 6000 },
              "Settlement": { "Url": "{{services.Url}}/settlement/{site}?from={from}&to={to}", "ApiKey": "{{MockServices.SettlementKey}}", "Sites": { "solar-farm": "farm-7" }, "BackfillDays": {{BackfillDays}}, "RetrySeconds": 0.05, "CallsPerMinute": 6000 },
              "OpenMeteo": {
                "Enabled": true, "ApiKey": "{{MockServices.MeteoKey}}", "BackfillDays": 400, "RetrySeconds": 0.05, "CallsPerMinute": 60000,
                "ForecastUrl": "{{services.Url}}/meteo/forecast", "EnsembleUrl": "{{services.Url}}/meteo/ensemble", "ArchiveUrl": "{{services.Url}}/meteo/archive" } } }
            """);
        string key = await TwinProcess.AddKeyAsync(folder.Path, "admin");
        Assert.DoesNotContain("fix", (await TwinProcess.SucceedAsync("doctor", "--data", folder.Path)).Output);
        Task<TwinProcess> ServeAsync(HalfHour at, int speed) => TwinProcess.StartAsync(key, "serve", "--data", folder.Path, "--at", $"{at}", "--speed", $"{speed}");
        Task UntilAsync(TwinProcess twin, HalfHour time) => Eventually.Holds(async () => Assert.True((services.Now = HalfHour.Parse((await twin.GetAsync("status")).Text("now"))) >= time));

        TwinProcess twin = await ServeAsync(Start, 0);
        List<Task<string>> logs = [twin.Log];
        using (twin)
        {
            await Eventually.Holds(async () =>
            {
                JsonElement source = (await twin.GetAsync("nodes/stentaway/forecast")).GetProperty("source");
                Assert.Equal(("[]", "2019-07-01T17:30:00Z"), (source.GetProperty("fallbacks").GetRawText(), source.Text("lastReading")));
                Assert.True(string.CompareOrdinal(source.Text("trainedFrom"), "2019-05") < 0);
                Assert.Equal(40, (await twin.GetAsync("nodes/stentaway/forecast-ensemble")).Number("members"));
            });
            Assert.InRange((await twin.PointsAsync("nodes/stentaway/forecast"))[..48].Average(point => Math.Abs(point.Number("netMw") - real.Readings["stentaway"].Mw[HalfHour.Parse(point.Text("time"))])), 0, 0.35);
        }

        services.Fault = context => MockServices.AnswerAsync(context, 503);
        using (twin = await ServeAsync(Start, 3600))
        {
            logs.Add(twin.Log);
            await UntilAsync(twin, Start + 12);
            Assert.Contains("stale-feed: nerda has sent nothing since 2019-07-01 17:50 UTC", (await twin.GetAsync("nodes/abham/forecast")).GetProperty("source").GetRawText());
            Assert.Equal("stale", (await twin.GetAsync("/health")).GetProperty("checks").GetProperty("feed:nerda").Text("detail"));

            DateTime? refusedAt = null;
            services.Fault = context => context.Request.Path.StartsWithSegments("/nerda") && refusedAt is null && (refusedAt = DateTime.UtcNow) is not null ? MockServices.AnswerAsync(context, 429, retryAfter: "2") : null;
            await Eventually.Holds(async () => Assert.NotEmpty(await twin.PointsAsync($"nodes/stentaway/readings?from={Start + 11}")));
            Assert.DoesNotContain(services.Calls, call => call.Address.StartsWith("/nerda", StringComparison.Ordinal) && call.At > refusedAt && call.At < refusedAt!.Value.AddSeconds(1.9));
        }

        // It was killed, and comes back a week later.
        HalfHour end = services.Now = Start.PlusDays(8);
        int callsBefore = services.Calls.Count;
        using (twin = await ServeAsync(end, 0))
        {
            logs.Add(twin.Log);
            foreach ((string node, HalfHour until) in new[] { ("stentaway", end), ("solar-farm", end.PlusDays(-4)) })
            {
                var range = new HalfHourRange(Start.PlusDays(-BackfillDays), until);
                await Eventually.Holds(async () => Assert.Equal(
                    range.Times.Select(time => (time, Math.Round(real.Readings[node].Mw[time], 6))),
                    (await twin.PointsAsync($"nodes/{node}/readings?from={range.Start}&to={until}")).Select(point => (HalfHour.Parse(point.Text("time")), Math.Round(point.Number("mw"), 6)))));
            }

            Assert.All(services.Calls.Skip(callsBefore).Where(call => call.Address.Contains("Between")), call => Assert.Contains("after=2019-07-", call.Address));
            await Eventually.Holds(async () => Assert.Equal(1, (await twin.GetAsync("feeds/weather-scores")).List("items")
                .FirstOrDefault(score => (score.Text("source"), score.Text("variable")) == ("open-meteo", "temperature_c")) is { ValueKind: JsonValueKind.Object } score ? score.Number("bias") : 0, 0.01));
            await Eventually.Holds(async () => Assert.Equal("healthy", (await twin.GetAsync("/health")).Text("status")));

            await using Browser browser = await Browser.OpenAsync(browserProgram, $"{twin.Url}/#screen=feeds");
            await browser.Page.GetByRole(AriaRole.Textbox).FillAsync(key);
            await browser.Page.Keyboard.PressAsync("Enter");
            await Expect(browser.Page.GetByRole(AriaRole.Table, new() { Name = "Feeds" })).ToContainTextAsync("it answered 429");
            await Expect(browser.Page.GetByRole(AriaRole.Table, new() { Name = "Weather scores" })).ToContainTextAsync("open-meteo-ensemble");
            Assert.Empty(browser.Faults);
        }

        string log = string.Concat(await Task.WhenAll(logs));
        Assert.Contains("it answered 503", log);
        Assert.DoesNotContain("5ecret", log);
    }
}
