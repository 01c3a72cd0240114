using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>What is out there, what it will use, and how much it will shift, at any node. A provider's key sees its own portfolios alone.</summary>
internal static class VirtualEsRoutes
{
    public static void MapVirtualEsRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder schema = api.MapGroup("").WithTags("VirtualES");
        schema.MapGet("assets", AssetsAsync).OffersCsv().WithSummary("The flexible units at and below `node`, by asset class and provider.");
        schema.MapGet("demand", DemandAsync).OffersCsv().WithSummary("Their baseline for today and the next 7 days, by asset class.");
        schema.MapPost("flexibility", FlexibilityAsync).OffersCsv().ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .WithSummary("Quantiles of their response to an event. It changes nothing. Terms outside what the model has seen are refused with 422.");
        schema.MapGet("flexibility/model", ModelAsync).WithSummary("When and why the response model was trained, and the terms that it has seen.");
    }

    private static async Task<Ok<AssetsReply>> AssetsAsync(string? node, ClaimsPrincipal user, NetworkStore networks, FlexQueries queries)
    {
        Network network = (await networks.CurrentAsync()).Network;
        Node at = network.NodeOrRoot(node);
        return TypedResults.Ok(AssetsReply.From(at, await queries.AreaAsync(network, at, user.Provider())));
    }

    private static async Task<Ok<DemandReply>> DemandAsync(string? node, string? from, string? to, ClaimsPrincipal user, NetworkStore networks, FlexQueries queries, TwinClock clock)
    {
        Network network = (await networks.CurrentAsync()).Network;
        Node at = network.NodeOrRoot(node);
        return TypedResults.Ok(DemandReply.From(at, await queries.AreaAsync(network, at, user.Provider()), RouteValues.Range(from, to, clock.Current, ApiLimits.DaysAhead)));
    }

    private static async Task<Ok<FlexibilityReply>> FlexibilityAsync(FlexibilityBody body, ClaimsPrincipal user, NetworkStore networks, FlexQueries queries, TwinClock clock)
    {
        (Node node, double[] levels) = ((await networks.CurrentAsync()).Network.NodeOrRoot(body.Node), body.ToLevels());
        AreaOffers asked = await queries.OffersAsync(node, body.ToTerms(await queries.ModelsAsync(), clock.Now), user.Provider());
        return TypedResults.Ok(FlexibilityReply.From(asked, await queries.RespondAsync(asked), levels));
    }

    private static async Task<Ok<ResponseModelReply>> ModelAsync(FlexQueries queries)
    {
        ResponseModels? models = await queries.ModelsAsync();
        return TypedResults.Ok(new ResponseModelReply(
            Wire.Time(models?.TrainedAt), Wire.Time(models?.LearnedUntil), models?.Reason, [.. models?.ByClass.Keys ?? []], models?.Any.RangeOf(Direction.Up), models?.Any.RangeOf(Direction.Down)));
    }
}
