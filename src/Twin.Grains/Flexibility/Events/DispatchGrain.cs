using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>The one way in for events, so that two that clash can never both be stored.</summary>
[Alias("dispatch")]
internal interface IDispatchGrain : IGrainWithStringKey
{
    const string Key = "all";

    /// <summary>Shares the request among providers, stores it and tells them. The same request with the same id changes nothing.</summary>
    /// <exception cref="InputException">It is refused, and nothing is stored.</exception>
    [Alias("request")]
    [return: Immutable]
    Task<FlexEvent> RequestAsync(string id, [Immutable] EventRequest request);

    /// <exception cref="ConflictException">It has begun.</exception>
    [Alias("cancel")]
    Task CancelAsync(string id);

    /// <summary>Stores events that were run elsewhere, all or none.</summary>
    /// <returns>How many were new.</returns>
    [Alias("import")]
    Task<int> ImportAsync([Immutable] FlexEvent[] events, bool checkOnly);
}

[GrainType("dispatch")]
internal sealed class DispatchGrain(FlexServices services, FlexQueries queries) : Grain, IDispatchGrain
{
    public async Task<FlexEvent> RequestAsync(string id, EventRequest request)
    {
        if (await services.Events.FindAsync(id) is { } earlier)
        {
            // The notice may have been worked out from the clock, which has moved since.
            return earlier.Request == request with { Terms = request.Terms with { NoticeHours = earlier.Terms.NoticeHours } }
                ? earlier
                : throw new ConflictException($"event '{id}' already exists with other terms");
        }

        if (request.Terms.Window.Start.Start < services.Clock.Now)
        {
            throw new InputException($"the start ({request.Terms.Window.Start}) has passed; events that were run elsewhere can be imported");
        }

        AreaOffers asked = await queries.OffersAsync((await services.Networks.CurrentAsync()).Network[request.Node], request.Terms, reader: null, request.Provider);
        (AreaResponse? response, List<string> notes) = (null, [.. asked.Notes]);
        try
        {
            response = await queries.RespondAsync(asked);
        }
        catch (UnmodelledException e)
        {
            // Only by trying new terms can the model come to know them.
            notes.Add($"no-forecast: shares follow baselines and limits alone, because {e.Message}");
        }

        (EventShare[] shares, EventForecast? forecast) = Sharing.Share(request, asked.Offers, response, group => FlexQueries.Committed(group, asked.Stacked));
        var made = new FlexEvent(id, request, services.Clock.Now, shares.Length > 0 ? shares : throw new ConflictException("every provider's limit is zero throughout the event"), forecast, [.. notes]);
        (await services.Events.DuringAsync(request.Terms.Window)).FindAll(other => !other.IsCancelled).ForEach(made.CheckBeside);
        await StoreAsync(made, NoticeKind.Requested);
        return made;
    }

    public async Task CancelAsync(string id)
    {
        if (await services.Events.FindAsync(id) is { IsCancelled: false } held)
        {
            await StoreAsync(
                services.Clock.Now < held.Terms.Window.Start.Start ? held with { IsCancelled = true } : throw new ConflictException($"event '{id}' began at {held.Terms.Window.Start}, so it will be settled"),
                NoticeKind.Cancelled);
        }
    }

    public async Task<int> ImportAsync(FlexEvent[] events, bool checkOnly)
    {
        List<FlexEvent> stored = await services.Events.DuringAsync(events.Aggregate(default(HalfHourRange), (all, held) => all.Cover(held.Terms.Window))), added = [];
        Dictionary<string, FlexEvent> byId = stored.ToDictionary(held => held.Id);
        Dictionary<string, List<FlexEvent>> byPortfolio = (from held in stored where !held.IsCancelled from portfolio in held.Portfolios group held by portfolio).ToDictionary(own => own.Key, own => own.ToList());
        foreach (FlexEvent held in events)
        {
            if ((byId.GetValueOrDefault(held.Id) ?? await services.Events.FindAsync(held.Id)) is { } known)
            {
                _ = known.Request == held.Request ? known : throw new ConflictException($"the event of '{held.Request.Node}' from {held.Terms.Window} overlaps event '{known.Id}', which has other terms");
                continue;
            }

            List<FlexEvent> beside = byPortfolio.GetValueOrDefault(held.Request.Node) ?? (byPortfolio[held.Request.Node] = []);
            beside.ForEach(held.CheckBeside);
            beside.Add(byId[held.Id] = held);
            added.Add(held);
        }

        await (checkOnly || added.Count == 0 ? Task.CompletedTask : services.Events.WriteAsync(added, []));
        return added.Count;
    }

    private Task StoreAsync(FlexEvent held, NoticeKind kind) => services.Events.WriteAsync([held], [.. Notice.Of(kind, held, _ => true)]);
}
