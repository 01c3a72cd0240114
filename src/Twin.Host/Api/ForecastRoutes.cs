using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>Forecasts, past runs and the models behind them.</summary>
internal static class ForecastRoutes
{
    public static void MapForecastRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder forecasts = api.MapGroup("").WithTags("Forecasts");
        forecasts.MapGet("nodes/{id}/forecast", ForecastAsync).OffersCsv().WithSummary("The latest ten-day forecast, or the run of `issued`. `model` is best, original or optimised.");
        forecasts.MapGet("nodes/{id}/forecast-runs", RunsAsync).WithSummary("The issues of the kept runs from `from` up to `to`. The default is the last week.");
        forecasts.MapGet("nodes/{id}/model", ModelAsync).WithSummary("The node's fitted model, its correction parameters with their search table, and the weights of its experts.");
        forecasts.MapGet("nodes/{id}/forecast-explanation", ExplanationAsync).OffersCsv().WithSummary("The best forecast as MW from the calendar, the weather and the recent correction.");
        forecasts.MapGet("nodes/{id}/forecast-ensemble", EnsembleAsync).OffersCsv().WithSummary("The best forecast on the single weather run and on the ensemble, with the members' envelope.");
        forecasts.MapGet("forecasts", ForecastExport.SendAsync).Produces<string>(contentType: "text/csv")
            .WithSummary("Every node's latest forecast as CSV, or those at and below `node`. With `quantity`, a table of that alone with a column for each node.");
        forecasts.MapPost("forecast-runs", RequestRunAsync).RequireAuthorization(Permission.Administer).WithSummary("Start a forecast run, with `refit` to fit every model again first.");
    }

    public static StatusException NoForecast(Node node) => StatusException.NotFound($"node '{node.Id}' has no forecast: at the last run, neither it nor any node below it had readings to forecast from");

    private static async Task<Results<Ok<ForecastReply>, ForecastJson>> ForecastAsync(
        string id, string? model, string? issued, string? scenario, NetworkStore networks, ForecastStore store, ScenarioAccess access, Views views, Commitments commitments, FeedHealth feeds,
        LatestForecasts latest, HttpRequest request)
    {
        Node node = await networks.NodeAtAsync(id);
        ForecastModel wanted = model is null ? ForecastModel.Best : EnumNames.Parse<ForecastModel>("model", model);
        Scenario? overlay = await access.FindAsync(scenario);
        bool isLatestBest = wanted == ForecastModel.Best && issued is null;
        if (overlay is not null && !isLatestBest)
        {
            throw new InputException("a scenario stands on the best forecast, of the latest run or the one to which it is pinned; leave out model and issued");
        }

        bool isMoving = isLatestBest && (await networks.CurrentAsync()).Moves.Any(move => !move.IsApplied) && (await commitments.CurrentAsync()).Moves.ContainsKey(node.Id);
        if (isLatestBest && overlay is null && !isMoving && !request.Query.ContainsKey("format"))
        {
            return new ForecastJson(node.Id, await latest.OfAsync(node) ?? throw NoForecast(node), await feeds.WarningsAsync(node.Id));
        }

        ForecastReply reply = overlay is not null || isMoving
            ? ForecastReply.From(await views.OfAsync(node, overlay) ?? throw NoForecast(node))
            : ForecastReply.From(node, await FindAsync(node, issued, store), wanted);
        return TypedResults.Ok(issued is null ? reply with { Source = reply.Source with { Fallbacks = [.. reply.Source.Fallbacks, .. await feeds.WarningsAsync(node.Id)] } } : reply);
    }

    private static async Task<Ok<ExplanationReply>> ExplanationAsync(string id, string? issued, NetworkStore networks, ForecastStore store)
    {
        Node node = await networks.NodeAtAsync(id);
        return TypedResults.Ok(ExplanationReply.From(node, await FindAsync(node, issued, store)));
    }

    private static async Task<Ok<EnsembleReply>> EnsembleAsync(string id, string? issued, NetworkStore networks, ForecastStore store)
    {
        Node node = await networks.NodeAtAsync(id);
        return TypedResults.Ok(EnsembleReply.From(node, await FindAsync(node, issued, store)));
    }

    private static async Task<NodeForecast> FindAsync(Node node, string? issued, ForecastStore store) => issued is null
        ? await LatestAsync(node, store)
        : await store.RunAsync(node.Id, HalfHour.StartingAt(RouteValues.Time("issued", issued)))
            ?? throw StatusException.NotFound($"node '{node.Id}' has no run issued at {InputException.Quote(issued)}; its forecast-runs route lists those that are kept");

    private static async Task<NodeForecast> LatestAsync(Node node, ForecastStore store) =>
        Network.CarriesFlow(node) && (await store.LatestAsync(node.Id)).Block is { Length: > 0 } block
            ? SharedForecast.FromBytes(block).ToForecast()
            : throw NoForecast(node);

    private static async Task<Ok<ForecastRunsReply>> RunsAsync(string id, string? from, string? to, NetworkStore networks, ForecastStore store, TwinClock clock)
    {
        Node node = await networks.NodeAtAsync(id);
        return TypedResults.Ok(new ForecastRunsReply(node.Id, (await store.IssuesAsync(node.Id, RouteValues.Range(from, to, clock.Current))).ConvertAll(Wire.Time)));
    }

    private static async Task<Ok<ModelReply>> ModelAsync(string id, NetworkStore networks, IGrainFactory grains)
    {
        Node node = await networks.NodeAtAsync(id);
        return Network.CarriesFlow(node) && await grains.Of(node).GetModelAsync() is { } block
            ? TypedResults.Ok(ModelReply.From(node, NodeModelState.FromBytes(block)))
            : throw StatusException.NotFound($"node '{node.Id}' has no model of its own: without readings, its forecast is the sum of its children's");
    }

    private static async Task<Accepted> RequestRunAsync(Counters counters, bool refit = false)
    {
        await counters.IncrementAsync(refit ? Counter.RefitRequests : Counter.RunRequests);
        return TypedResults.Accepted($"{TwinApi.Root}/status");
    }
}
