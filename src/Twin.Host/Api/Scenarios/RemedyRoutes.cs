using System.Security.Claims;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>A constraint: an alert's id, or a node with a span of up to 48 hours.</summary>
/// <param name="Risk">The accepted chance of passing the limit in any one half-hour.</param>
/// <param name="CurtailmentGbpMwh">What curtailed generation costs.</param>
/// <param name="Scenario">To build on, in place of the live twin.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RemedyBody(string? Alert = null, string? Node = null, string? From = null, string? To = null, double Risk = 0.05, double CurtailmentGbpMwh = 100, string? Scenario = null);

internal sealed record RemedyItem(ScenarioEventBody Event, double? Mwh, double CostGbp);

/// <param name="NeededMw">The most by which the flow must fall in any half-hour, and the next field that over the span.</param>
/// <param name="ShortfallMw">The same with the remedy, rebound included. It is 0 where there is enough.</param>
/// <param name="Scenario">The remedy, opened; null where nothing is needed or nothing helps.</param>
internal sealed record RemedyReply(
    string Node, string Direction, DateTime From, DateTime To, double Risk, double? NeededMw, double? NeededMwh, double? RiskBefore, double? RiskAfter, double? ShortfallMw, double? ShortfallMwh,
    double CostGbp, IReadOnlyList<RemedyItem> Mix, IReadOnlyList<string> Notes, string? Scenario);

/// <param name="Events">The ids of the flexibility events, and the next field those of the curtailments.</param>
internal sealed record DispatchReply(IReadOnlyList<string> Events, IReadOnlyList<string> Curtailments);

internal sealed record CurtailmentReply(string Id, string Node, DateTime From, DateTime To, double? Mw, string By);

internal sealed record CurtailmentList(IReadOnlyList<CurtailmentReply> Items);

internal static class RemedyRoutes
{
    public static void MapRemedyRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder remedies = api.MapGroup("").WithTags("Remedies"), dispatch = remedies.MapGroup("").RequireAuthorization(Permission.Dispatch);
        remedies.MapPost("remedies", FindAsync).RequireAuthorization(Permission.Simulate).WithSummary("What a constraint needs, and the cheapest mix that was found for it, opened as a scenario.");
        dispatch.MapPost("scenarios/{scenario}/dispatch", DispatchAsync).WithSummary("Carry out a scenario's flexibility events and curtailments. Sending it again dispatches nothing twice.");
        remedies.MapGet("curtailments", CurtailmentsAsync).WithSummary("The instructed curtailments that have not ended.");
        dispatch.MapDelete("curtailments/{curtailment}", WithdrawAsync).WithSummary("Withdraw one.");
    }

    private static async Task<Ok<RemedyReply>> FindAsync(
        RemedyBody body, ClaimsPrincipal user, NetworkStore networks, ScenarioAccess access, ConstraintBoard board, Views views, RemedyFinder finder, TwinClock clock)
    {
        if (body is not { Risk: >= 0.001 and <= 0.5, CurtailmentGbpMwh: >= 0 and <= 100_000 } || body.Alert is null == body.Node is null)
        {
            throw new InputException(body.Alert is null == body.Node is null ? "give either alert, or node with from and to" : "risk must be from 0.001 to 0.5, and curtailmentGbpMwh from 0 to 100,000");
        }

        Scenario? basis = await access.FindAsync(body.Scenario);
        Alert? alert = body.Alert is null ? null : await ConstraintRoutes.FindAsync(body.Alert, basis, board, clock);
        Node node = await networks.NodeAtAsync(alert?.Node ?? body.Node!);
        HalfHourRange asked = alert is null ? RouteValues.Range(body.From ?? throw Problems.Missing("from"), body.To ?? throw Problems.Missing("to"), clock.Current) : (await networks.CurrentAsync()).Calendar.Day(alert.Date);
        Constraint constraint = Frame(await views.OfAsync(node, basis) ?? throw ForecastRoutes.NoForecast(node), asked, alert?.Direction, body.Risk, clock.Current);
        Remedy remedy = await finder.FindAsync(constraint, basis, body.CurtailmentGbpMwh);
        ScenarioState? opened = remedy.Mix.Length == 0 ? null
            : await access.CreateAsync(user, ScenarioAccess.Shortened($"Remedy for {node.Name}"), [.. remedy.Mix.Select(option => option.Event)], basis?.Pinned, saved: false, basis);
        static double? Most(Series mw) => Wire.Mw(mw.Values.ToArray().Max());
        static double? Mwh(Series mw) => Wire.Mw(mw.Total(mw.Range) / 2);
        return TypedResults.Ok(new RemedyReply(
            node.Id, EnumNames.Of(constraint.Direction), Wire.Time(constraint.Span.Start), Wire.Time(constraint.Span.End), body.Risk, Most(remedy.NeedMw), Mwh(remedy.NeedMw),
            Wire.Chance(remedy.RiskBefore), Wire.Chance(remedy.RiskAfter), Most(remedy.LeftMw), Mwh(remedy.LeftMw), Math.Round(remedy.Mix.Sum(option => option.CostGbp), 2),
            [.. remedy.Mix.Select(option => new RemedyItem(ScenarioEventBody.Of(option.Event), Wire.Mw(option.Mwh), Math.Round(option.CostGbp, 2)))], remedy.Notes, opened?.Scenario.Id));
    }

    /// <summary>The half-hour in progress is too late to change. Without a direction, the riskier one is taken.</summary>
    private static Constraint Frame(NodeView view, HalfHourRange asked, FlowDirection? direction, double risk, HalfHour now)
    {
        (HalfHourRange span, Series limit, Outline outline) = (asked.Intersect(new HalfHourRange(now + 1, view.Basis.Range.End)), view.LimitMw, view.Outline);
        return span.IsEmpty || span.Length > 2 * EventTerms.LongestHours ? throw new InputException($"the span must be of at most {EventTerms.LongestHours} hours, between {now + 1} and {view.Basis.Range.End}")
            : limit.Within(span).CountKnown() < span.Length ? throw new InputException($"node '{view.Node.Id}' has no rating to keep to")
            : new Constraint(
                view.Node, view.Basis, view.Standing, limit, span,
                direction ?? Enum.GetValues<FlowDirection>().MaxBy(flow => span.Times.Max(time => outline.FlowAtRisk(time, (int)flow, risk) - limit[time])), risk);
    }

    private static async Task<Ok<DispatchReply>> DispatchAsync(
        string scenario, ClaimsPrincipal user, ScenarioAccess access, EventModels models, ControlStore control, IGrainFactory grains, TwinClock clock)
    {
        ScenarioState state = await access.StateAsync(scenario);
        ScenarioEvent[] actions = [.. state.Scenario.Events.Where(change => change.Type is EventType.FlexibilityEvent or EventType.Curtailment)], due = [.. actions.Where(change => !change.IsDispatched)];
        string? fault = actions.Length == 0 ? "the scenario has no flexibility event or curtailment to dispatch" : due.Select(change =>
            change.Span.Start < clock.Current || change.Span.Length > 2 * EventTerms.LongestHours ? $"event {change.Number} must start from now on, and last at most {EventTerms.LongestHours} hours"
            : state.Notes.GetValueOrDefault(change.Number) is { } note ? $"event {change.Number} cannot be dispatched: {note}"
            : null).FirstOrDefault(cause => cause is not null);
        string IdOf(ScenarioEvent change) => $"{scenario}-{change.Number}";
        foreach (ScenarioEvent change in fault is null ? due : throw new ConflictException(fault))
        {
            await (change.Type == EventType.Curtailment
                ? control.AddAsync(new Curtailment(IdOf(change), change, user.Identity!.Name!))
                : grains.Dispatch().RequestAsync(IdOf(change), await models.RequestAsync(change, service: IdOf(change))));
            await grains.Scenario(scenario).MarkDispatchedAsync(change.Number);
        }

        return TypedResults.Ok(new DispatchReply([.. actions.Where(change => change.Type != EventType.Curtailment).Select(IdOf)], [.. actions.Where(change => change.Type == EventType.Curtailment).Select(IdOf)]));
    }

    private static async Task<Ok<CurtailmentList>> CurtailmentsAsync(ControlStore control, TwinClock clock) => TypedResults.Ok(new CurtailmentList((await control.CurtailmentsAsync(clock.Current))
        .ConvertAll(held => new CurtailmentReply(held.Id, held.Event.Node, Wire.Time(held.Event.Span.Start), Wire.Time(held.Event.Span.End), held.Event.Mw, held.By))));

    private static async Task<NoContent> WithdrawAsync(string curtailment, ControlStore control, TwinClock clock) =>
        await control.WithdrawAsync(curtailment, clock.Current) ? TypedResults.NoContent() : throw StatusException.NotFound($"there is no curtailment {InputException.Quote(curtailment)} that has yet to end");
}
