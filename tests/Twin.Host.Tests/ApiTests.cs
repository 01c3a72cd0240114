using System.Collections.Concurrent;
using System.Net;
using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class ApiTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    private const string Good = """{"node": "f1", "time": "2024-06-12T00:00Z", "mw": 1}""";

    private TwinProcess Twin => held.Twin;

    [Theory]
    [InlineData("""{"node": "f9", "time": "2024-06-10T00:00Z", "mw": 1}""", "readings[1]: node 'f9' is not in the network")]
    [InlineData("""{"node": "f1", "time": "2024-06-10T00:10Z", "mw": 1}""", "readings[1]: time 2024-06-10T00:10:00Z is not the start of a half-hour")]
    [InlineData("""{"node": "f1", "time": "2099-06-10T00:00Z", "mw": 1}""", "in the future")]
    [InlineData("""{"node": "f1", "time": "2024-06-10T00:00Z"}""", "readings[1]: mw is missing")]
    [InlineData("""{"node": "f1", "time": "2024-06-10T00:00Z", "mw": NaN}""", "not valid JSON at $[1].mw")]
    [InlineData("""{"node": "f1", "time": "2024-06-10T00:00Z", "mw": "NaN"}""", "$[1].mw")]
    [InlineData("""{"node": "f1", "time": "2024-06-10T00:00Z", "mw": 1e999}""", "mw")]
    [InlineData("null", "readings[1]: it is null")]
    [InlineData("{", "not valid JSON")]
    public async Task A_bad_reading_is_named_and_the_good_one_beside_it_is_not_stored(string bad, string cause)
    {
        (HttpStatusCode status, string detail) = await Twin.SendAsync("POST", "readings", $"[{Good}, {bad}]");

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, detail);
        Assert.Empty(await Twin.PointsAsync("nodes/f1/readings?from=2024-06-12"));
    }

    [Theory]
    [InlineData("POST", "nodes", """{"id": "f1", "kind": "feeder", "parent": "gsp"}""", 409, "'f1' is a duplicate")]
    [InlineData("POST", "nodes", """{"id": "x", "kind": "feeder", "parent": "nowhere"}""", 400, "'x' is an orphan")]
    [InlineData("PATCH", "nodes/gsp", """{"parent": "f1"}""", 400, "cycle: ")]
    [InlineData("PATCH", "nodes/f1", """{"ratingMw": -1}""", 400, "rating must be a positive number")]
    [InlineData("PATCH", "nodes/f1", """{"rating": 5}""", 400, "$.rating is not a known field")]
    [InlineData("PATCH", "nodes/farm", """{"kind": "feeder"}""", 400, "cannot become a feeder")]
    [InlineData("DELETE", "nodes/primary", null, 400, "orphan")]
    [InlineData("POST", "weather", """[{"site": "site", "time": "2024-06-10", "temperatureC": 290}]""", 400, "weather[0]: temperature_c is 290")]
    [InlineData("POST", "readings", "", 400, "no body")]
    [InlineData("GET", "nodes/nowhere/forecast", null, 404, "'nowhere' is not in the network")]
    [InlineData("GET", "nodes/f1/forecast?model=magic", null, 400, "original, optimised, best")]
    [InlineData("GET", "nodes/f1/observations?from=yesterday", null, 400, "from: time 'yesterday'")]
    [InlineData("GET", "nodes/f1/observations?from=2024-06-02&to=2024-06-01", null, 400, "is before")]
    [InlineData("GET", "nodes/f1/observations?from=1980-01-01&to=2080-01-01", null, 400, "limit")]
    [InlineData("GET", "nothing", null, 404, "nothing at this address")]
    public async Task A_bad_request_is_refused_by_name_and_changes_nothing(string method, string route, string? body, int status, string cause)
    {
        string before = (await Twin.GetAsync("nodes")).GetRawText();
        (HttpStatusCode Status, string Detail) reply = await Twin.SendAsync(method, route, body);

        Assert.Equal(status, (int)reply.Status);
        Assert.Contains(cause, reply.Detail);
        Assert.Equal(before, (await Twin.GetAsync("nodes")).GetRawText());
    }

    [Fact]
    public async Task Every_described_route_and_hub_method_needs_a_key_and_each_role_reaches_only_its_own()
    {
        using HttpClient nobody = Twin.ClientWith(null), stranger = Twin.ClientWith("twin_guess");
        JsonElement paths = JsonElement.Parse((await Twin.SendAsync("GET", "/openapi/v1.json", client: nobody)).Body).GetProperty("paths");
        (string Method, string Path)[] routes = [.. paths.EnumerateObject().Where(path => path.Name.StartsWith("/api", StringComparison.Ordinal))
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (method.Name.ToUpperInvariant(), path.Name["/api/v1/".Length..])))];

        Assert.Contains(("POST", "readings"), routes);
        foreach (string role in (string[])["reader", "ingest", "provider", "dispatcher", "simulator", "admin"])
        {
            string key = (await Twin.CallAsync("POST", "keys", new { name = $"walking {role}", role })).Text("key")!;
            using HttpClient holder = Twin.ClientWith(key);
            Assert.Equal(role == "admin", (await holder.GetAsync("/orleans/", TestContext.Current.CancellationToken)).IsSuccessStatusCode);
            await WalkHubAsync(role, key);
            foreach ((string method, string path) in routes)
            {
                // With no body and an id that does not exist, a request that is let through changes nothing that matters.
                string address = path.Replace("{id}", method == "GET" ? "f1" : "nowhere").Replace("{", "").Replace("}", "");
                Assert.Equal(HttpStatusCode.Unauthorized, (await Twin.SendAsync(method, address, client: role == "reader" ? nobody : stranger)).Status);
                HttpStatusCode status = (await Twin.SendAsync(method, address, client: holder)).Status;
                Assert.True(status != HttpStatusCode.Forbidden == MayCall(role, $"{method} {path}") && (int)status < 500, $"{role} got {status} for {method} {path}");
            }
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await Twin.SendAsync("POST", "/hubs/live/negotiate", client: nobody)).Status);
        Assert.Equal(HttpStatusCode.OK, (await Twin.SendAsync("GET", "/health/ready", client: nobody)).Status);
    }

    [Fact]
    public async Task Pages_of_nodes_lead_through_all_of_them()
    {
        List<string?> ids = [];
        for (string? next = "nodes?limit=1&kind=feeder"; next is not null;)
        {
            JsonElement page = await Twin.GetAsync(next);
            ids.AddRange(page.GetProperty("items").EnumerateArray().Select(node => node.Text("id")));
            next = page.Text("next");
        }

        Assert.Equal(["f1", "f2"], ids);
    }

    [Fact]
    public async Task An_added_generator_joins_the_forecast_and_leaves_it_when_removed()
    {
        async Task<double> Generation() => (await Twin.PointsAsync("nodes/gsp/forecast"))[0].Number("generationMw");
        double before = await Generation();

        Assert.Equal(HttpStatusCode.Created, (await Twin.SendAsync("POST", "nodes", """{"id": "chp 33/11", "kind": "generator", "parent": "gsp", "fuel": "chp", "capacityMw": 10}""")).Status);
        await Eventually.Holds(async () => Assert.InRange(await Generation() - before, 2, 10));

        Assert.Equal(HttpStatusCode.NoContent, (await Twin.SendAsync("DELETE", "nodes/chp%2033%2F11")).Status);
        await Eventually.Holds(async () => Assert.Equal(before, await Generation(), 1e-9));
    }

    [Theory]
    [InlineData("f1")]
    [InlineData("primary")]
    [InlineData("farm")]
    public Task The_quickly_written_latest_forecast_is_what_the_serializer_would_write(string node) => Eventually.Holds(async () =>
        Assert.True(JsonElement.DeepEquals(await Twin.GetAsync($"nodes/{node}/forecast?format=json"), await Twin.GetAsync($"nodes/{node}/forecast"))));

    [Fact]
    public async Task A_rating_can_be_changed_alone()
    {
        await Twin.SendAsync("PATCH", "nodes/f2", """{"ratingMw": 7.5}""");
        JsonElement node = await Twin.GetAsync("nodes/f2");
        Assert.Equal((7.5, "Feeder two"), (node.Number("ratingMw"), node.Text("name")));
    }

    [Fact]
    public async Task The_last_two_days_of_generation_are_provisional_and_the_future_is_not_observed()
    {
        JsonElement[] points = await Twin.PointsAsync("nodes/farm/observations?from=2024-06-07&to=2024-06-11");
        Assert.Equal([.. Enumerable.Repeat(false, 48), .. Enumerable.Repeat(true, 96)], points.Select(point => point.GetProperty("flags").GetRawText().Contains("provisional")));
    }

    [Fact]
    public async Task A_node_shows_its_whole_search_table() => Assert.InRange((await Twin.GetAsync("nodes/f1/model")).GetProperty("search").GetArrayLength(), 13, 16);

    [Fact]
    public async Task The_hub_sends_a_snapshot_and_then_only_what_was_subscribed_to()
    {
        CancellationToken cancel = TestContext.Current.CancellationToken;
        ConcurrentDictionary<string, double> heard = [];
        await using HubConnection hub = Twin.Hub(Twin.Key);
        hub.On<JsonElement[]>("nodes", nodes => Array.ForEach(nodes, node => heard[node.Text("id")!] = node.Number("netMw")));
        await hub.StartAsync(cancel);
        await hub.InvokeAsync("SubscribeSubtree", "f2", cancel);
        await hub.InvokeAsync("Subscribe", "gsp", cancel);
        await Eventually.Holds(() => Assert.Equal(["f2", "gsp", "turbine"], heard.Keys.Order()));

        await Twin.PostReadingAsync("f1", SimulatedCase.Start, 1);
        await Twin.PostReadingAsync("f2", SimulatedCase.Start, 2.75);
        await Twin.PostReadingAsync("primary", SimulatedCase.Start, 8.125);

        await Eventually.Holds(() => Assert.Equal((2.75, 8.125), (heard["f2"], heard["gsp"])));
        Assert.Equal(3, heard.Count);
        Assert.Contains("'f9' is not in the network", (await Assert.ThrowsAsync<HubException>(() => hub.InvokeAsync("Subscribe", "f9", cancel))).Message);
    }

    private async Task WalkHubAsync(string role, string key)
    {
        await using HubConnection hub = Twin.Hub(key);
        await hub.StartAsync();
        string scenario = (await Twin.CallAsync("POST", "scenarios", new { name = role })).Text("id")!;
        foreach (MethodInfo method in typeof(LiveHub).GetMethods().Where(method => method.GetBaseDefinition().DeclaringType == typeof(LiveHub)))
        {
            object?[] arguments = [.. method.GetParameters().Select(parameter => parameter.Name switch { "node" => "f1", "scenario" => scenario, "events" => (object)Array.Empty<int>(), _ => null })];
            string refusal = (await Record.ExceptionAsync(() => hub.InvokeCoreAsync(method.Name, arguments)))?.Message ?? "";
            bool mayCall = method.Name == "AddEvents" ? role is "simulator" or "dispatcher" or "admin" : role != "provider" || method.Name == "SubscribeEvents" || method.Name.StartsWith("Unsubscribe", StringComparison.Ordinal);
            Assert.True(mayCall != (refusal.Contains("unauthorized") || refusal.Contains("may subscribe only")), $"{role} got '{refusal}' for {method.Name}");
        }
    }

    private static bool MayCall(string role, string route) => route switch
    {
        "GET status" or "GET assets" or "GET demand" or "POST flexibility" or "GET flexibility/model" or "GET flexibility/events" or "GET flexibility/events/{event}"
            or "GET providers" or "GET notices" => true,
        "GET keys" or "GET audit" => role is "admin",
        "GET units" or "GET limits" or "GET units/{unit}/meters" or "GET units/{unit}/baseline" or "GET flexibility/events/{event}/statement" => role is "provider",
        "POST units" or "DELETE units/{unit}" or "POST meters" or "POST limits" => role is "provider" or "admin",
        "POST flexibility/events" or "DELETE flexibility/events/{event}" or "POST flexibility/events/{event}/settlement" or "POST alerts/{alert}/acknowledgement"
            or "POST scenarios/{scenario}/dispatch" or "DELETE curtailments/{curtailment}" or "POST nodes/{id}/moves" or "DELETE nodes/{id}/moves" => role is "dispatcher" or "admin",
        _ when !route.StartsWith("GET", StringComparison.Ordinal) && (route.Contains(" scenarios") || route.Contains(" need/studies") || route == "POST remedies") => role is "simulator" or "dispatcher" or "admin",
        "POST readings" or "POST weather" or "POST samples" or "POST nodes/{id}/rulings" or "POST system/values" or "POST system/units" or "POST system/segments" => role is "ingest" or "admin",
        _ => route.StartsWith("GET", StringComparison.Ordinal) ? role is not "provider" : role is "admin",
    };
}
