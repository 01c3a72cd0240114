using System.Text.Json;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class ScenarioApiTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    private const string From = "2024-06-11T00:00Z", To = "2024-06-12T00:00Z";
    private const int Noon = 72;

    private TwinProcess Twin => held.Twin;

    [Fact]
    public async Task A_solar_outage_raises_the_real_gsps_flow_by_exactly_the_farms_forecast_in_that_scenario_alone()
    {
        using var folder = new TempFolder();
        string[] serve = ["--case", TestEnvironment.Shared("cases/stentaway"), "--at", "2019-07-01T00:00Z", "--speed", "0"];
        (string id, string live, string tried) = ("", "", "");
        using (TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], serve))
        {
            live = (await twin.GetAsync("nodes/abham/forecast")).GetRawText();
            id = await CreateAsync(twin, new { type = "generatorOutage", node = "solar-farm", from = "2019-07-02T00:00Z", to = "2019-07-03T00:00Z" });
            string other = await CreateAsync(twin);
            JsonElement[] before = await twin.PointsAsync("nodes/abham/forecast"), farm = await twin.PointsAsync("nodes/solar-farm/forecast"), after = await twin.PointsAsync($"nodes/abham/forecast?scenario={id}");

            Assert.All(after.Index(), point => Assert.Equal(
                before[point.Index].Number("netMw") + (point.Index is >= 48 and < 96 ? farm[point.Index].Number("generationMw") : 0), point.Item.Number("netMw"), 1e-8));
            Assert.InRange(Width(after[Noon]) / Width(before[Noon]), 0.05, 0.6);
            Assert.Equal(Width(before[24]), Width(after[24]));
            Assert.Equal(0, Width((await twin.PointsAsync($"nodes/solar-farm/forecast?scenario={id}"))[Noon]), 1e-6);
            Assert.Equal(before.Select(Width), (await twin.PointsAsync($"nodes/abham/forecast?scenario={other}")).Select(Width));
            tried = (await twin.GetAsync($"nodes/abham/forecast?scenario={id}")).GetRawText();
        }

        using TwinProcess restarted = await TwinProcess.ServeAsync(folder["data"], serve);
        Assert.Equal(tried, (await restarted.GetAsync($"nodes/abham/forecast?scenario={id}")).GetRawText());
        Assert.Equal(live, (await restarted.GetAsync("nodes/abham/forecast")).GetRawText());
    }

    [Theory]
    [InlineData("""{"type": "loadStep", "node": "f9", "mw": 1}""", "events[1] (loadStep): node 'f9' is not in the network")]
    [InlineData("""{"type": "loadStep", "node": "f1", "mw": 1, "from": "2024-06-12", "to": "2024-06-11"}""", "events[1]: to (2024-06-11T00:00Z) is not after from")]
    [InlineData("""{"type": "loadTransfer", "node": "primary", "targets": [{"node": "f1"}]}""", "makes a cycle")]
    [InlineData("""{"type": "loadTransfer", "node": "f2", "targets": [{"node": "f1"}]}""", "makes a cycle")]
    [InlineData("""{"type": "loadTransfer", "node": "farm", "targets": [{"node": "f1", "share": 0.7}, {"node": "f2", "share": 0.7}]}""", "add up to at most 1")]
    [InlineData("""{"type": "generatorOutage", "node": "f1"}""", "node 'f1' is not a generator")]
    [InlineData("""{"type": "generatorOutage", "node": "farm", "mw": 1}""", "mw does not apply")]
    [InlineData("""{"type": "battery", "node": "f1", "mw": 1}""", "mwh is missing")]
    [InlineData("""{"type": "meteor", "node": "f1"}""", "type 'meteor' is not one of generatorOutage")]
    [InlineData("""{"type": "flexibilityEvent", "node": "f1", "direction": "down", "priceGbpKwh": 1, "from": "2024-06-11T17:00Z", "to": "2024-06-11T18:00Z"}""", "has no units below it")]
    public async Task An_impossible_event_is_refused_by_name_and_leaves_the_scenario_as_it_was(string bad, string cause)
    {
        string id = await CreateAsync(Twin, new { type = "loadTransfer", node = "f1", targets = new[] { new { node = "f2", share = 0.5 } } });
        async Task<string> StateAsync() => (await Twin.GetAsync($"scenarios/{id}")).GetRawText() + (await Twin.GetAsync($"nodes/f1/forecast?scenario={id}")).GetRawText();
        string before = await StateAsync();

        await Twin.RefusesAsync(400, cause, "POST", $"scenarios/{id}/events", JsonElement.Parse($$"""[{"type": "loadStep", "node": "f1", "mw": 1}, {{bad}}]"""));
        Assert.Equal(before, await StateAsync());
    }

    [Theory]
    [InlineData("""{"type": "loadStep", "node": "f1", "mw": 0.7}""", 0.7, 0.7)]
    [InlineData("""{"type": "loadScale", "node": "f1", "factor": 1.1}""", 0.2, 0.35)]
    [InlineData("""{"type": "curtailment", "node": "farm", "mw": 0}""", 0.7, 2.3)]
    [InlineData("""{"type": "newConnection", "node": "f1", "fuel": "solar", "mw": 2}""", -1.6, -0.5)]
    [InlineData("""{"type": "solarUptake", "node": "f1", "mw": 2}""", -1.6, -0.5)]
    [InlineData("""{"type": "evUptake", "node": "f1", "count": 1000}""", 0.1, 0.3)]
    [InlineData("""{"type": "heatPumpUptake", "node": "f1", "count": 1000}""", 0.03, 0.6)]
    [InlineData("""{"type": "weatherChange", "node": "gsp", "temperatureC": -2}""", 0.1, 0.22)]
    [InlineData("""{"type": "weatherChange", "node": "farm", "irradianceFactor": 0.5}""", 0.3, 1.3)]
    [InlineData("""{"type": "loadTransfer", "node": "f1", "targets": [{"node": "f2"}]}""", 0, 0)]
    public async Task Each_kind_of_event_reaches_the_top_through_a_metered_primary(string sent, double least, double most)
    {
        string id = await CreateAsync(Twin, JsonElement.Parse(sent));
        double change = (await Twin.PointsAsync($"nodes/gsp/forecast?scenario={id}"))[Noon].Number("netMw") - (await Twin.PointsAsync("nodes/gsp/forecast"))[Noon].Number("netMw");
        Assert.InRange(change, least - 1e-8, most + 1e-8);
    }

    [Fact]
    public async Task A_scenario_is_added_to_undone_forked_compared_and_saved_by_its_owner_alone()
    {
        using HttpClient simulator = Twin.ClientWith(await TwinProcess.AddKeyAsync(held.Data, "simulator"));
        string id = await CreateAsync(Twin);
        var step = new { type = "loadStep", node = "f1", mw = 2, from = From, to = To, key = "step" };
        await Twin.CallAsync("POST", $"scenarios/{id}/events", step);
        Assert.Single((await Twin.CallAsync("POST", $"scenarios/{id}/events", step)).List("events"));
        await Twin.RefusesAsync(409, "was used for another event", "POST", $"scenarios/{id}/events", step with { mw = 3 });
        await Twin.RefusesAsync(403, "fork it", "POST", $"scenarios/{id}/undo", client: simulator);

        string fork = (await Twin.CallAsync("POST", $"scenarios/{id}/fork", new { saved = true }, simulator)).Text("id")!;
        await Twin.CallAsync("POST", $"scenarios/{id}/undo");
        Assert.Empty((await Twin.CallAsync("POST", $"scenarios/{id}/events", step)).List("events"));
        JsonElement worst = (await Twin.GetAsync($"scenarios/{fork}/comparison?with={id}")).List("items")[0];
        Assert.Equal(("f1", 48), (worst.Text("node"), Math.Round(worst.Number("changeMwh"), 6)));
        Assert.True(worst.Number("risk") > 0.99 && worst.Number("baseRisk") < 0.01);
        Assert.Equal("f1", Assert.Single((await Twin.GetAsync($"alerts?scenario={fork}")).List("items")).Text("node"));
        Assert.Null((await Twin.GetAsync($"scenarios/{fork}")).Text("expiresAt"));

        await Twin.CallAsync("DELETE", $"scenarios/{id}");
        await Twin.RefusesAsync(404, "there is no scenario", "GET", $"nodes/f1/forecast?scenario={id}");
    }

    [Fact]
    public async Task The_hub_refuses_a_readers_events_and_explains_a_bad_one()
    {
        string id = await CreateAsync(Twin);
        foreach ((string role, string cause) in new[] { ("reader", "unauthorized"), ("admin", "node 'f9' is not in the network") })
        {
            string key = await TwinProcess.AddKeyAsync(held.Data, role);
            await using HubConnection hub = new HubConnectionBuilder().WithUrl($"{Twin.Url}/hubs/live", options => options.Headers["X-Api-Key"] = key).Build();
            await hub.StartAsync(TestContext.Current.CancellationToken);
            Assert.Contains(cause, (await Assert.ThrowsAsync<HubException>(() => hub.InvokeAsync("AddEvents", id, new { type = "loadStep", node = "f9", mw = 1 }, TestContext.Current.CancellationToken))).Message);
        }
    }

    [Fact]
    public async Task A_remedy_says_how_much_is_lacking_and_curtails_no_more_than_it_must()
    {
        string loaded = await CreateAsync(Twin, new { type = "loadStep", node = "f1", mw = 2, from = From, to = To });
        JsonElement lacking = await Twin.CallAsync("POST", "remedies", new { node = "f1", from = From, to = To, scenario = loaded });
        Assert.InRange(lacking.Number("neededMw"), 0.3, 1.5);
        Assert.Equal((lacking.Number("neededMw"), null), (lacking.Number("shortfallMw"), lacking.Text("scenario")));

        string weak = await CreateAsync(Twin, new { type = "newRating", node = "farm", mw = 0.6 });
        JsonElement remedy = await Twin.CallAsync("POST", "remedies", new { node = "farm", from = From, to = To, scenario = weak });
        Assert.Equal(("export", 0), (remedy.Text("direction"), remedy.Number("shortfallMw")));
        Assert.InRange(Assert.Single(remedy.List("mix")).GetProperty("event").Number("mw"), 0.35, 0.6);

        string instruction = (await Twin.CallAsync("POST", $"scenarios/{remedy.Text("scenario")}/dispatch")).List("curtailments")[0].GetString()!;
        Assert.InRange((await Twin.PointsAsync("nodes/farm/constraints"))[Noon].Number("netMw"), -0.6, -0.35);
        await Twin.CallAsync("DELETE", $"curtailments/{instruction}");
        Assert.Equal(0, (await Twin.PointsAsync("nodes/farm/constraints"))[Noon].Number("dispatchedMw"));
    }

    [Fact]
    public async Task An_acknowledged_alert_returns_when_it_grows_worse()
    {
        double[] upper = [.. (await Twin.PointsAsync("nodes/f2/forecast")).Take(46).Select(point => point.GetProperty("quantiles").Number("q90"))];
        async Task<JsonElement> RatedAsync(double mw)
        {
            await Twin.CallAsync("PATCH", "nodes/f2", new { ratingMw = mw });
            return (await Twin.GetAsync("alerts?node=f2")).List("items").FirstOrDefault(alert => alert.Text("id") == "20240610-import-f2");
        }

        Assert.Equal(0.1, (await RatedAsync(upper.Max())).Number("risk"), 0.01);
        await Twin.CallAsync("POST", "alerts/20240610-import-f2/acknowledgement");
        Assert.NotNull((await RatedAsync(upper.Max())).Text("acknowledgedBy"));
        Assert.Null((await RatedAsync(1)).Text("acknowledgedBy"));
        await RatedAsync(4);
    }

    [Fact]
    public async Task Supply_areas_are_matched_by_id_or_name_and_a_grid_is_refused()
    {
        static object Area(string name, double x) => new { properties = new { name }, geometry = new { type = "Polygon", coordinates = (double[][][])[[[x, 51.7], [x + 0.1, 51.7], [x, 51.8], [x, 51.7]]] } };
        JsonElement reply = await Twin.CallAsync("PUT", "map/areas", new { features = new[] { Area("f1", -1.3), Area("TEST PRIMARY", -1.2), Area("Atlantis", -1.1) } });
        Assert.Equal((2, "features[2]: 'Atlantis'"), (reply.Number("areas"), Assert.Single(reply.List("unmatched")).GetString()));
        await Twin.RefusesAsync(400, "not in degrees", "PUT", "map/areas", new { features = new[] { Area("f1", 451_000) } });
        Assert.Equal("primary", (await Twin.GetAsync("map")).GetProperty("areas").List("features")[1].GetProperty("properties").Text("node"));
    }

    private static double Width(JsonElement point) => point.GetProperty("quantiles").Number("q95") - point.GetProperty("quantiles").Number("q05");

    private static async Task<string> CreateAsync(TwinProcess twin, params object[] events) => (await twin.CallAsync("POST", "scenarios", new { name = "<i>What if</i>", events })).Text("id")!;
}
