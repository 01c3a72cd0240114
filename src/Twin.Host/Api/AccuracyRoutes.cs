using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>How past forecasts fared. Scores are kept by local day, so a range takes in every day that it touches.</summary>
internal static class AccuracyRoutes
{
    private const int DefaultDays = 28;
    private const long MostNodeDays = 400_000;

    public static void MapAccuracyRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder accuracy = api.MapGroup("").WithTags("Forecast quality");
        accuracy.MapGet("forecast-quality", LeagueAsync).OffersCsv().WithSummary("The nodes by MAPE*, worst first, without normally open feeders. The default is the best model at D+1 over the last 28 days.");
        accuracy.MapGet("nodes/{id}/forecast-quality", ByHorizonAsync).OffersCsv().WithSummary("The scores of each model and source of weather, from D to D+10.");
        accuracy.MapGet("nodes/{id}/forecast-quality/daily", DailyAsync).OffersCsv().WithSummary("Each day's scores at one horizon, and those of the 7 days that end with it.");
    }

    private static async Task<Ok<AccuracyLeagueReply>> LeagueAsync(
        string? from, string? to, string? model, string? kind, NetworkStore networks, ScoreStore store, TwinClock clock, CancellationToken cancel, int horizon = 1, int limit = 200)
    {
        StoredNetwork stored = await networks.CurrentAsync();
        (DateOnly first, DateOnly last) = Dates(from, to, stored.Calendar, clock);
        ScoredForecast forecast = model is null ? ScoredForecast.Best : EnumNames.Parse<ScoredForecast>("model", model);
        NodeKind? only = kind is null ? null : NodeKinds.Parse(kind);
        Node[] nodes = [.. stored.Network.Nodes.Where(node => Network.CarriesFlow(node) && !node.NormallyOpen && node.Kind == (only ?? node.Kind))];
        CheckHorizon(horizon);
        if (limit < 1 || nodes.LongLength * (last.DayNumber - first.DayNumber) > MostNodeDays)
        {
            throw new InputException(limit < 1 ? "limit must be at least 1" : $"the range over {nodes.Length:N0} nodes is past the limit of {MostNodeDays:N0} node-days; shorten it");
        }

        List<NodeAccuracy> league = [];
        foreach (Node node in nodes)
        {
            cancel.ThrowIfCancellationRequested();
            if ((await CardAsync(node, first, last, stored, store)).Total(forecast, horizon) is { Count: > 0 } total)
            {
                league.Add(new NodeAccuracy(node.Id, node.Name, node.Kind.Name(), Scores.From(node, total)));
            }
        }

        return TypedResults.Ok(new AccuracyLeagueReply(
            first, last, EnumNames.Of(forecast), horizon, league.Count, [.. league.OrderByDescending(node => node.Scores.MapeStar).ThenBy(node => node.Node, StringComparer.Ordinal).Take(limit)]));
    }

    private static async Task<Ok<NodeAccuracyReply>> ByHorizonAsync(string id, string? from, string? to, NetworkStore networks, ScoreStore store, TwinClock clock)
    {
        StoredNetwork stored = await networks.CurrentAsync();
        Node node = stored.Network.NodeAt(id);
        (DateOnly first, DateOnly last) = Dates(from, to, stored.Calendar, clock);
        Scorecard card = await CardAsync(node, first, last, stored, store);
        return TypedResults.Ok(new NodeAccuracyReply(node.Id, first, last, [.. DayScores.Forecasts
            .SelectMany(forecast => Enumerable.Range(0, DayScores.Horizons).Select(horizon => new HorizonAccuracy(EnumNames.Of(forecast), horizon, Scores.From(node, card.Total(forecast, horizon)))))
            .Where(row => row.Scores.HalfHours > 0)]));
    }

    private static async Task<Ok<DailyAccuracyReply>> DailyAsync(string id, string? from, string? to, NetworkStore networks, ScoreStore store, TwinClock clock, int horizon = 1)
    {
        StoredNetwork stored = await networks.CurrentAsync();
        Node node = stored.Network.NodeAt(id);
        (DateOnly first, DateOnly last) = Dates(from, to, stored.Calendar, clock);
        CheckHorizon(horizon);
        Scorecard card = await CardAsync(node, first.AddDays(-Scorecard.RollingDays), last, stored, store);
        return TypedResults.Ok(new DailyAccuracyReply(node.Id, horizon, [.. DayScores.Forecasts.SelectMany(forecast => card.Daily(forecast, horizon).Where(day => day.Date >= first).Select(day =>
        {
            var week = Scores.From(node, day.Week);
            return new DayAccuracy(day.Date, EnumNames.Of(forecast), Scores.From(node, day.Day), week.Mape, week.MapeStar, week.RmseMw);
        }))]));
    }

    private static (DateOnly First, DateOnly Last) Dates(string? from, string? to, LocalCalendar calendar, TwinClock clock)
    {
        HalfHourRange range = RouteValues.Range(from, to, clock.Current, DefaultDays);
        return (calendar.ToLocal(range.Start).Date, calendar.ToLocal(HalfHour.Min(range.End - 1, HalfHour.Max(range.Start, clock.Current))).Date);
    }

    private static void CheckHorizon(int horizon)
    {
        if (horizon is < 0 or >= DayScores.Horizons)
        {
            throw new InputException($"horizon {horizon} is not from 0 to {DayScores.Horizons - 1} days");
        }
    }

    private static async Task<Scorecard> CardAsync(Node node, DateOnly first, DateOnly last, StoredNetwork stored, ScoreStore store) =>
        new(node, stored.Calendar, (await store.ReadAsync(node.Id, first, last)).Select(day => DayScores.FromBytes(day.Date, day.Block)));
}
