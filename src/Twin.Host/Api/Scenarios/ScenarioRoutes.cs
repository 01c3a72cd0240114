using System.Security.Claims;
using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Twin.Host;

/// <summary>What-if scenarios. Add <c>scenario</c> to a node's forecast or constraints, or to the alerts, to see one.</summary>
internal static class ScenarioRoutes
{
    private const string KeyHeader = "Idempotency-Key";

    public static void MapScenarioRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder read = api.MapGroup("scenarios").WithTags("Scenarios"), change = read.MapGroup("").RequireAuthorization(Permission.Simulate);
        read.MapGet("", ListAsync).WithSummary("The scenarios, newest first.");
        read.MapGet("{scenario}", async (string scenario, ScenarioAccess access) => ScenarioReply.From(await access.StateAsync(scenario))).WithSummary("A scenario and its events.");
        read.MapGet("{scenario}/comparison", CompareAsync).OffersCsv().WithSummary("The touched nodes beside the live twin, or `with` another scenario; the greatest risk first.");
        change.MapPost("", CreateAsync).WithSummary("Make a scenario. An impossible event refuses all of it.");
        change.MapPatch("{scenario}", ConfigureAsync).WithSummary("Rename, pin or save it.");
        change.MapDelete("{scenario}", DeleteAsync).WithSummary("Delete it.");
        change.MapPost("{scenario}/events", AddAsync).Accepts<ScenarioEventBody[]>("application/json").WithSummary("Add one event or a list, all or none.");
        change.MapDelete("{scenario}/events/{number}", (string scenario, int number, ClaimsPrincipal user, ScenarioAccess access) => RemoveAsync(scenario, number, user, access)).WithSummary("Remove an event.");
        change.MapPost("{scenario}/undo", (string scenario, ClaimsPrincipal user, ScenarioAccess access) => RemoveAsync(scenario, null, user, access)).WithSummary("Remove the last event.");
        change.MapPost("{scenario}/fork", ForkAsync).WithSummary("Make a copy of your own, with any further events.");
    }

    private static async Task<Ok<ScenarioList>> ListAsync(ScenarioStore store, TimeProvider realTime) => TypedResults.Ok(new ScenarioList([..
        from scenario in await store.AllAsync()
        where !(scenario.ExpiresAt <= realTime.GetUtcNow())
        orderby scenario.CreatedAt descending
        select new ScenarioSummary(scenario.Id, scenario.Name, scenario.Owner, scenario.Events.Length, scenario.CreatedAt.UtcDateTime, scenario.ExpiresAt?.UtcDateTime)]));

    private static async Task<Created<ScenarioReply>> CreateAsync(
        ScenarioBody body, [FromHeader(Name = KeyHeader)] string? key, ClaimsPrincipal user, ScenarioAccess access, ForecastStore forecasts) => Created(await access.CreateAsync(
            user, body.Name ?? throw Problems.Missing("name"), ScenarioEventBody.ToEvents(body.Events ?? []), await PinAsync(body.Pinned, null, forecasts), body.Saved ?? false, key: key));

    private static async Task<Created<ScenarioReply>> ForkAsync(
        string scenario, ScenarioBody? body, [FromHeader(Name = KeyHeader)] string? key, ClaimsPrincipal user, ScenarioAccess access, ForecastStore forecasts)
    {
        Scenario from = (await access.StateAsync(scenario)).Scenario;
        return Created(await access.CreateAsync(
            user, body?.Name ?? ScenarioAccess.Shortened($"Copy of {from.Name}"), ScenarioEventBody.ToEvents(body?.Events ?? []), await PinAsync(body?.Pinned, from.Pinned, forecasts), body?.Saved ?? false, from, key));
    }

    private static async Task<Ok<ScenarioReply>> ConfigureAsync(string scenario, ScenarioBody body, ClaimsPrincipal user, ScenarioAccess access, ForecastStore forecasts)
    {
        IScenarioGrain grain = body.Events is null ? await access.OwnAsync(scenario, user) : throw new InputException("events are added by a POST to the scenario's events");
        Scenario now = (await access.StateAsync(scenario)).Scenario;
        return TypedResults.Ok(ScenarioReply.From(await grain.ConfigureAsync(
            ScenarioAccess.CheckedName(body.Name ?? now.Name), await PinAsync(body.Pinned, now.Pinned, forecasts), body.Saved ?? now.ExpiresAt is null)));
    }

    private static async Task<NoContent> DeleteAsync(string scenario, ClaimsPrincipal user, ScenarioAccess access)
    {
        await (await access.OwnAsync(scenario, user)).DeleteAsync();
        return TypedResults.NoContent();
    }

    private static async Task<Ok<ScenarioReply>> AddAsync(string scenario, JsonElement events, [FromHeader(Name = KeyHeader)] string? key, ClaimsPrincipal user, ScenarioAccess access) =>
        TypedResults.Ok(ScenarioReply.From(await (await access.OwnAsync(scenario, user)).AddAsync(ScenarioEventBody.ToEvents(events, key))));

    private static async Task<Ok<ScenarioReply>> RemoveAsync(string scenario, int? number, ClaimsPrincipal user, ScenarioAccess access) =>
        TypedResults.Ok(ScenarioReply.From(await (await access.OwnAsync(scenario, user)).RemoveAsync(number)));

    private static async Task<Ok<ComparisonReply>> CompareAsync(string scenario, string? with, ScenarioAccess access, ConstraintBoard board, TwinClock clock)
    {
        (Scenario one, Scenario? other) = ((await access.StateAsync(scenario)).Scenario, await access.FindAsync(with));
        List<BoardEntry> entries = await board.TouchedAsync(one, other is null ? [] : (await board.TouchedAsync(other, [])).Select(entry => entry.Node.Id));
        Dictionary<Node, BoardEntry> bases = (await board.TouchedAsync(other, entries.Select(entry => entry.Node.Id))).ToDictionary(entry => entry.Node);
        return TypedResults.Ok(new ComparisonReply(one.Id, other?.Id, [.. entries.Where(entry => bases.ContainsKey(entry.Node)).Select(entry =>
        {
            BoardEntry beside = bases[entry.Node];
            HalfHour[] times = [.. entry.Outline.Range.Intersect(beside.Outline.Range).Times.Where(time => time >= clock.Current)];
            double? Peak(BoardEntry of) => Wire.Mw(times.Select(of.Outline.Median).DefaultIfEmpty(double.NaN).MaxBy(Math.Abs));
            double? Risk(BoardEntry of) => Wire.Chance(times.Select(time => of.Outline.Risk(time, of.LimitMw[time])).Aggregate(double.NaN, double.MaxNumber));
            return new ComparedNode(entry.Node.Id, entry.Node.Name, Peak(beside), Peak(entry), Risk(beside), Risk(entry), Wire.Mw(times.Sum(time => entry.Outline.Median(time) - beside.Outline.Median(time)) / 2));
        }).OrderByDescending(node => Math.Max(node.Risk ?? 0, node.BaseRisk ?? 0)).ThenByDescending(node => Math.Abs(node.ChangeMwh ?? 0))]));
    }

    private static Created<ScenarioReply> Created(ScenarioState state) => TypedResults.Created($"{TwinApi.Root}/scenarios/{state.Scenario.Id}", ScenarioReply.From(state));

    private static async Task<HalfHour?> PinAsync(string? asked, HalfHour? unchanged, ForecastStore forecasts) => asked is null ? unchanged : asked == "live" ? null
        : await forecasts.LastIssueAsync(asked == "latest" ? null : HalfHour.StartingAt(RouteValues.Time("pinned", asked)))
            ?? throw new InputException($"pinned: there is no kept run for {InputException.Quote(asked)}");
}
