using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>Headroom, risk and alerts, live or in a scenario. They rest on a balance of flows, not a load flow.</summary>
internal static class ConstraintRoutes
{
    private const int AlertsInAPage = 5000;

    public static void MapConstraintRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder read = api.MapGroup("").WithTags("Constraints");
        read.MapGet("nodes/{id}/constraints", NodeAsync).OffersCsv().WithSummary("For each half-hour, the headroom for import and export and the chance of passing the limit.");
        read.MapGet("alerts", AlertsAsync).OffersCsv().WithSummary("Each node and day with a chance of 5% or more, most urgent first and acknowledged ones last.");
        read.MapPost("alerts/{alert}/acknowledgement", AcknowledgeAsync).RequireAuthorization(Permission.Dispatch).WithSummary("Acknowledge a live alert, until it becomes more severe.");
        read.MapGet("flows", FlowsAsync).OffersCsv().WithSummary("Every node's net flow in one half-hour: measured in the past, and forecast from now on.");
    }

    /// <exception cref="StatusException">There is no such alert, or no longer.</exception>
    public static async Task<Alert> FindAsync(string id, Scenario? scenario, ConstraintBoard board, TwinClock clock) =>
        (await board.EntriesAsync(scenario)).Values.SelectMany(entry => entry.Alerts(clock.Current)).FirstOrDefault(alert => alert.Id == id || alert.Id == RouteValues.Unescaped(id))
        ?? throw StatusException.NotFound($"there is no alert {InputException.Quote(id)} now");

    private static async Task<Ok<ConstraintsReply>> NodeAsync(string id, string? scenario, NetworkStore networks, ScenarioAccess access, Views views)
    {
        Node node = await networks.NodeAtAsync(id);
        return TypedResults.Ok(ConstraintsReply.From(await views.OfAsync(node, await access.FindAsync(scenario)) ?? throw ForecastRoutes.NoForecast(node)));
    }

    private static async Task<Ok<AlertList>> AlertsAsync(
        string? scenario, string? node, NetworkStore networks, ScenarioAccess access, ConstraintBoard board, ControlStore control, TwinClock clock, int limit = 200)
    {
        (Network network, HalfHour now) = ((await networks.CurrentAsync()).Network, clock.Current);
        HashSet<Node> wanted = [.. node is null ? network.Nodes : network.Subtree(network.NodeAt(node).Id)];
        Dictionary<string, Acknowledgement> seen = await control.AcknowledgementsAsync(now);
        AlertReply[] alerts = [..
            from entry in (await board.EntriesAsync(await access.FindAsync(scenario))).Values
            where wanted.Contains(entry.Node)
            from alert in entry.Alerts(now)
            let reply = AlertReply.Of(alert, entry.Node, seen.GetValueOrDefault(alert.Id))
            orderby reply.AcknowledgedBy is not null, alert.Urgency(now) descending
            select reply];
        return limit is >= 1 and <= AlertsInAPage
            ? TypedResults.Ok(new AlertList([.. alerts.Take(limit)], alerts.Length, alerts.Count(alert => alert.AcknowledgedBy is null)))
            : throw new InputException($"limit must be from 1 to {AlertsInAPage}");
    }

    private static async Task<NoContent> AcknowledgeAsync(string alert, ClaimsPrincipal user, NetworkStore networks, ConstraintBoard board, ControlStore control, TwinClock clock)
    {
        Alert found = await FindAsync(alert, null, board, clock);
        await control.AddAsync(new Acknowledgement(found.Id, found.Severity, user.Identity!.Name!, clock.Now), (await networks.CurrentAsync()).Calendar.Day(found.Date).End);
        return TypedResults.NoContent();
    }

    private static async Task<Ok<FlowsReply>> FlowsAsync(string? time, string? scenario, NetworkStore networks, HistoryStore histories, ScenarioAccess access, ConstraintBoard board, TwinClock clock)
    {
        (HalfHour at, Scenario? overlay) = (time is null ? clock.Current : HalfHour.Containing(RouteValues.Time("time", time)), await access.FindAsync(scenario));
        static double? Kw(double mw) => Wire.Mw(Math.Round(mw, 3));
        if (at >= clock.Current)
        {
            return TypedResults.Ok(new FlowsReply(Wire.Time(at), Measured: false, [.. (await board.EntriesAsync(overlay)).Values.Select(entry =>
                new NodeFlow(entry.Node.Id, Kw(entry.Outline.Median(at)), Kw(entry.LimitMw[at]), Wire.Chance(entry.Outline.Risk(at, entry.LimitMw[at]))))]));
        }

        Network network = (await networks.CurrentAsync()).Network;
        var ratings = new Ratings(network, []);
        return TypedResults.Ok(new FlowsReply(Wire.Time(at), Measured: true, [..
            from observed in await histories.AllAtAsync(at)
            let node = network.Find(observed.Key)
            where node is not null
            select new NodeFlow(node.Id, Kw(observed.Value.Net), Kw(ratings.LimitOf(node, HalfHourRange.Of(at, 1))[at]), null)]));
    }
}
