using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal sealed record FeedList(IReadOnlyList<FeedReply> Items);

/// <param name="Items">As CSV, it is a mapping that can be edited and imported.</param>
internal sealed record ProposalList(IReadOnlyList<ProposedSignal> Items, IReadOnlyList<string> Notes) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

internal sealed record AcceptedReply(int Mapped);

internal sealed record WeatherScoreList(IReadOnlyList<WeatherScore> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <summary>How the feeds stand, and what they propose.</summary>
internal static class FeedRoutes
{
    public static void MapFeedRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder feeds = api.MapGroup("feeds").WithTags("Feeds"), change = feeds.MapGroup("").RequireAuthorization(Permission.Administer);
        feeds.MapGet("", async (FeedHealth health) => new FeedList(await health.FeedsAsync())).WithSummary("Each feed's state, last success, lag, errors and calls.");
        change.MapPost("{feed}/polls", PollAsync).WithSummary("Poll a feed now, whatever its schedule and its failures.");
        feeds.MapGet("nerda/proposals", async (NerdaProposals proposals) => await proposals.OpenAsync() is var open ? TypedResults.Ok(new ProposalList(open.Signals, open.Notes)) : null)
            .OffersCsv().WithSummary("The mapping that NeRDA's discovery proposes for nodes that have no signals.");
        change.MapPost("nerda/proposals/acceptance", async ([Microsoft.AspNetCore.Mvc.FromQuery] string[] node, NerdaProposals proposals) => new AcceptedReply(await proposals.AcceptAsync(node.Length == 0 ? null : node)))
            .WithSummary("Map what is proposed for each `node`, or for all.");
        feeds.MapGet("weather-scores", ScoreWeatherAsync).OffersCsv().WithSummary("Each source's forecasts of the last five weeks against later observations, at one `site` or at all.");
    }

    private static async Task<Accepted> PollAsync(string feed, FeedSettings settings, IGrainFactory grains)
    {
        await grains.GetGrain<IFeedGrain>(FeedSetup.Names(settings).Contains(feed) ? feed : throw StatusException.NotFound($"no feed named {InputException.Quote(feed)} is on")).TendAsync(everything: true);
        return TypedResults.Accepted($"{TwinApi.Root}/feeds");
    }

    private static async Task<Ok<WeatherScoreList>> ScoreWeatherAsync(string? site, FeedStore store, WeatherStore weather, TwinClock clock)
    {
        var scores = new WeatherScores();
        foreach (string one in (await store.TrialSitesAsync()).Where(one => one == (site ?? one)))
        {
            WeatherFrame observed = (await weather.ReadAsync(one)).Observed.Within(new HalfHourRange(clock.Current.PlusDays(-FeedStore.TrialDays), clock.Current));
            (await store.TrialsAsync(one)).ForEach(trial => scores.Enter(trial.Source, trial.Issued, trial.Forecast, observed));
        }

        return TypedResults.Ok(new WeatherScoreList([.. scores.Scores]));
    }
}
