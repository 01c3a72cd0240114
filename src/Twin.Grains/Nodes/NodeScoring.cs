using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>Scores a node's kept runs against its observations as they now stand.</summary>
internal sealed class NodeScoring(NodePlace place, NodeServices services)
{
    private string Id => place.Node.Id;

    /// <summary>Scores again each day whose observations have changed since the history version, as long as all of its runs are kept.</summary>
    public async Task ScoreChangesAsync(long sinceVersion)
    {
        HalfHour now = services.Clock.Current;
        List<HalfHour> issues = await services.Forecasts.IssuesAsync(Id, HalfHour.Supported);
        if (issues.Count == 0)
        {
            return;
        }

        var scorable = new HalfHourRange(HalfHour.Max(issues[0], now.PlusDays(Math.Min(-DayScores.Horizons, DayScores.Horizons - services.Options.Value.KeepForecastsDays))), now);
        SortedSet<DateOnly> dates = [.. (await services.Histories.DaysChangedAfterAsync(Id, sinceVersion))
            .SelectMany(day => place.Calendar.Dates(HalfHourRange.OfUtcDay(day).Intersect(scorable)))];
        if (dates.Count == 0)
        {
            return;
        }

        Series outturn = Scorecard.Outturn(await services.Histories.ObservationsAsync(Id, place.Calendar.Day(dates.Min).Cover(place.Calendar.Day(dates.Max))));
        var card = new Scorecard(place.Node, place.Calendar, dates.Select(DayScores.Empty));
        foreach ((HalfHour issued, int[] horizons) in Scorecard.RunsToScore(issues, place.Calendar))
        {
            DateOnly issuedOn = place.Calendar.ToLocal(issued).Date;
            if (horizons.Any(horizon => dates.Contains(issuedOn.AddDays(horizon))) && await services.Forecasts.RunAsync(Id, issued) is { } run)
            {
                card.Enter(run, horizons, outturn);
            }
        }

        await services.Scores.WriteAsync(Id, [.. card.Days.Select(day => (day.Date, day.ToBytes()))]);
    }
}
