using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>Events, from the request to the statement.</summary>
internal static class EventRoutes
{
    private const int DefaultDays = 366, EventsInAPage = 500;

    public static void MapEventRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder events = api.MapGroup("flexibility").WithTags("Events"), dispatch = events.MapGroup("").RequireAuthorization(Permission.Dispatch);
        events.MapGet("events", ListAsync).OffersCsv().WithSummary("The events at and below `node`, newest first, with how their forecasts fared.");
        events.MapGet("events/{event}", GetAsync).OffersCsv().WithSummary("An event's shares, settlement, forecast and measured response, by segment too.");
        events.MapGet("events/{event}/statement", StatementAsync).OffersCsv().RequireAuthorization(Permission.SeeUnits).WithSummary("What each unit of your `portfolio` delivered, in the latest `revision` or an earlier one.");
        dispatch.MapPost("events", RequestAsync).ProducesProblem(StatusCodes.Status409Conflict).WithSummary("Dispatch an event: share it among the providers below the node, and tell them.");
        dispatch.MapDelete("events/{event}", CancelAsync).WithSummary("Cancel an event that has not begun.");
        dispatch.MapPost("events/{event}/settlement", SettleAsync).WithSummary("Settle again. Unless the data has changed, the statements stay as they are.");
        events.MapPost("history", ImportAsync).RequireAuthorization(Permission.Administer).WithSummary("Add events that were run elsewhere, for baselines to leave out and the model to learn from.");
    }

    public static IDispatchGrain Dispatch(this IGrainFactory grains) => grains.GetGrain<IDispatchGrain>(IDispatchGrain.Key);

    private static async Task<Ok<EventList>> ListAsync(string? node, string? from, string? to, ClaimsPrincipal user, FlexServices services, FlexQueries queries, int limit = 50)
    {
        Network network = (await services.Networks.CurrentAsync()).Network;
        HashSet<string>? below = node is null ? null : [.. network.Subtree(network.NodeAt(node).Id).Select(one => one.Id)];
        List<FlexEvent> found = (await services.Events.DuringAsync(RouteValues.Range(from, to, services.Clock.Current, DefaultDays)))
            .FindAll(held => EventView.IsShownTo(user.Provider(), held) && below?.Overlaps(held.Portfolios) != false);
        List<EventSummary> items = [];
        foreach (FlexEvent held in Enumerable.Reverse(found).Take(limit is >= 1 and <= EventsInAPage ? limit : throw new InputException($"limit must be from 1 to {EventsInAPage}")))
        {
            items.Add((await EventView.LoadAsync(held, user.Provider(), services, queries)).Summary());
        }

        return TypedResults.Ok(new EventList(items, found.Count));
    }

    private static async Task<Ok<EventReply>> GetAsync(string @event, ClaimsPrincipal user, FlexServices services, FlexQueries queries) =>
        TypedResults.Ok((await EventView.LoadAsync(await FindAsync(@event, user, services), user.Provider(), services, queries)).Detail());

    private static async Task<Ok<StatementReply>> StatementAsync(string @event, string? portfolio, int? revision, ClaimsPrincipal user, FlexServices services)
    {
        FlexEvent held = await FindAsync(@event, user, services);
        string[] own = [.. held.Shares.Where(share => share.Group.Provider == user.Provider()).SelectMany(share => share.Group.Portfolios)];
        string id = own.Contains(portfolio) ? portfolio! : portfolio is null && own is [var only] ? only
            : throw new InputException($"portfolio must be one of yours in this event: {string.Join(", ", own.Take(20))}");
        List<Statement> all = (await services.Settlements.StatementsAsync(held.Id)).FindAll(statement => statement.Portfolio == id);
        Statement statement = all.FindLast(one => one.Revision == (revision ?? one.Revision)) ?? throw StatusException.NotFound(
            all.Count == 0 ? $"portfolio '{id}' has no statement yet: that needs the event to have ended, and readings from it" : $"the revisions run from 1 to {all.Count}");
        IEnumerable<UnitDelivery> lines = (await services.Settlements.LinesAsync(held.Id, id, statement.Revision)).Values.SelectMany(shard => shard).OrderBy(line => line.Unit, StringComparer.Ordinal);
        return TypedResults.Ok(new StatementReply(held.Id, id, statement.Revision, all.Count, statement.IssuedAt.UtcDateTime, statement.Totals, [.. lines.Select(line =>
            new UnitLine(line.Unit, line.Homes, line.BaselineKwh, line.MeteredKwh, line.DeliveredKwh, line.StackedKwh, line.MissingHalfHours, line.PaymentGbp(held.Terms), line.Note))]));
    }

    private static async Task<Created<EventReply>> RequestAsync(EventBody body, FlexServices services, FlexQueries queries, IGrainFactory grains)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        EventRequest request = body.ToRequest(network.NodeOrRoot(body.Node), body.ToTerms(await queries.ModelsAsync(), services.Clock.Now), calendar);
        FlexEvent made = await grains.Dispatch().RequestAsync(Node.CheckId("id", body.Id ?? Guid.CreateVersion7().ToString("N")), request);
        return TypedResults.Created($"{TwinApi.Root}/flexibility/events/{Uri.EscapeDataString(made.Id)}", (await EventView.LoadAsync(made, null, services, queries)).Detail());
    }

    private static async Task<NoContent> CancelAsync(string @event, ClaimsPrincipal user, FlexServices services, IGrainFactory grains)
    {
        await grains.Dispatch().CancelAsync((await FindAsync(@event, user, services)).Id);
        return TypedResults.NoContent();
    }

    private static async Task<Ok<EventReply>> SettleAsync(string @event, ClaimsPrincipal user, FlexServices services, FlexQueries queries, IGrainFactory grains)
    {
        FlexEvent held = await FindAsync(@event, user, services);
        if (held.IsCancelled || held.Terms.Window.End > services.Clock.Current)
        {
            throw new ConflictException($"event '{held.Id}' {(held.IsCancelled ? "was cancelled" : $"does not end until {held.Terms.Window.End}")}");
        }

        foreach (string portfolio in held.Portfolios)
        {
            await grains.GetGrain<IPortfolioGrain>(portfolio).SettleAsync(held);
        }

        return await GetAsync(held.Id, user, services, queries);
    }

    private static async Task<Ok<ChangedReply>> ImportAsync(PastEventBody?[] events, NetworkStore networks, FlexIntake intake)
    {
        Network network = (await networks.CurrentAsync()).Network;
        return TypedResults.Ok(new ChangedReply(await intake.ImportEventsAsync(Problems.Each("events", events, body => body.ToEvent(network)), network, checkOnly: false)));
    }

    private static async Task<FlexEvent> FindAsync(string id, ClaimsPrincipal user, FlexServices services) =>
        (await services.Events.FindAsync(id) ?? await services.Events.FindAsync(RouteValues.Unescaped(id))) is { } held && EventView.IsShownTo(user.Provider(), held)
            ? held
            : throw StatusException.NotFound($"there is no event {InputException.Quote(id)}");
}
