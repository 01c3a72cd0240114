using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Domain;
using Twin.Tests;
using static Twin.Host.Tests.FlexCase;

namespace Twin.Host.Tests;

public sealed class EventLifeTests : IDisposable
{
    private const string Event = "flexibility/events/tea-time";

    private readonly TempFolder folder = new();
    private readonly ConcurrentQueue<JsonElement> heard = [];

    [Fact]
    public async Task A_provider_goes_from_its_first_upload_through_a_dispatch_to_a_revised_statement()
    {
        await using var hook = new WebhookReceiver();
        await hook.StartAsync();
        string source = Write(folder, "case", whole: false), admin = await TwinProcess.AddKeyAsync(folder["data"], "admin");
        string homesKey = await TwinProcess.AddKeyAsync(folder["data"], "provider", "--provider", "homes");
        Task<TwinProcess> ServeAsync(HalfHour at) =>
            TwinProcess.StartAsync(admin, new() { ["AllowedTargets"] = hook.Origin }, ["serve", "--data", folder["data"], "--case", source, "--at", at.ToString(), "--speed", "0"]);
        var terms = new EventTerms(HalfHourRange.Of(HalfHour.Parse("2024-02-19T17:00Z"), 2), Direction.Down, 1, 7);

        using (TwinProcess twin = await ServeAsync(Now))
        {
            using HttpClient homes = twin.ClientWith(homesKey);
            hook.Secret = (await twin.CallAsync("PUT", "providers/homes", new { webhookUrl = $"{hook.Origin}/hook" })).Text("webhookSecret")!;
            await twin.CallAsync("POST", "units", Of("homes").Select(unit => new { unit = unit.Id, unit.Portfolio, unit.Segment }), homes);
            Assert.Equal(23 * Past.Length, (await twin.CallAsync("POST", "meters", Meters("homes", Past, Trials), homes)).Number("added"));
            await Eventually.Holds(() => twin.RefusesAsync(422, "no events to learn from", "POST", "flexibility", Ask("gsp")));

            await twin.CallAsync("POST", "flexibility/history", Trials.Select(past =>
                new { portfolio = "homes-p1", start = past.Window.Start.ToString(), end = past.Window.End.ToString(), direction = "down", past.PriceGbpKwh, past.NoticeHours }));
            await Eventually.Holds(async () => Assert.InRange((await twin.CallAsync("POST", "flexibility", Ask("p1"))).Number("expectedMwh"), 0.005, 0.008));

            await using HubConnection hub = await ListenAsync(twin, homesKey, after: null);
            JsonElement made = await twin.CallAsync("POST", "flexibility/events", Ask("p1", ("id", "tea-time"), ("mw", 0.004)));
            Assert.Equal(made.GetRawText(), (await twin.CallAsync("POST", "flexibility/events", Ask("p1", ("id", "tea-time"), ("mw", 0.004)))).GetRawText());
            await Eventually.Holds(() => Task.FromResult(Assert.Single(hook.Heard)));
            Assert.Equal(Assert.Single(heard).GetRawText(), hook.Heard.Single().GetRawText());
            Assert.All(heard.Single().List("share"), point => Assert.Equal(0.004, point.Number("mw")));
            await Eventually.Holds(async () => Assert.Equal("delivered", (await twin.GetAsync("notices")).List("items")[0].Text("webhook")));
        }

        using TwinProcess later = await ServeAsync(Now.UtcMidnight.PlusDays(1));
        using HttpClient provider = later.ClientWith(homesKey);
        await using HubConnection resumed = await ListenAsync(later, homesKey, after: (long)heard.Single().Number("sequence"));
        Task ReachesAsync(string status) => Eventually.Holds(async () => Assert.Equal(status, (await later.GetAsync(Event)).GetProperty("summary").Text("status")));
        await ReachesAsync("awaiting-data");

        // The first home's readings come late.
        var day = new HalfHourRange(Now, Now.UtcMidnight.PlusDays(1));
        await later.CallAsync("POST", "meters", Meters("homes", day, terms).Skip(day.Length), provider);
        await ReachesAsync("provisional");
        JsonElement first = await later.CallAsync("GET", $"{Event}/statement", client: provider);
        await later.CallAsync("POST", "meters", Meters("homes", day, terms), provider);
        await ReachesAsync("settled");
        await later.CallAsync("POST", $"{Event}/settlement");

        JsonElement second = await later.CallAsync("GET", $"{Event}/statement", client: provider), settled = await later.GetAsync(Event);
        double delivered = second.GetProperty("totals").Number("deliveredKwh");
        Assert.Equal((2, 2), (first.List("units")[0].Number("missingHalfHours"), second.Number("latestRevision")));
        Assert.Equal(first.GetProperty("units").GetRawText(), (await later.CallAsync("GET", $"{Event}/statement?revision=1", client: provider)).GetProperty("units").GetRawText());
        Assert.Equal(Units.Take(12).Sum(unit => terms.Window.Times.Sum(time => Kwh(unit, time, []) - Kwh(unit, time, [terms]))), delivered, 0.4);
        Assert.Equal(delivered, second.List("units").Sum(line => line.Number("deliveredKwh")), 1e-9);
        Assert.Equal((delivered, 4), (settled.GetProperty("summary").Number("deliveredKwh"), settled.GetProperty("summary").Number("paymentGbp")));
        Assert.InRange(settled.GetProperty("summary").GetProperty("scores").Number("maeMw"), 1e-6, 0.004);
        await Eventually.Holds(() => Task.Run(() => Assert.All([heard, hook.Heard], notices => Assert.Equal(["requested", "settled", "revised"], notices.Select(notice => notice.Text("type"))))));
        await Assert.ThrowsAsync<HubException>(() => resumed.InvokeAsync("SubscribeAll", TestContext.Current.CancellationToken));
    }

    public void Dispose() => folder.Dispose();

    private async Task<HubConnection> ListenAsync(TwinProcess twin, string key, long? after)
    {
        HubConnection hub = new HubConnectionBuilder().WithUrl($"{twin.Url}/hubs/live", options => options.Headers["X-Api-Key"] = key).Build();
        hub.On<JsonElement>("notice", heard.Enqueue);
        await hub.StartAsync();
        await hub.InvokeAsync("SubscribeEvents", after);
        return hub;
    }
}
