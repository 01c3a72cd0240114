namespace Twin.Models;

/// <summary>Forecasts what a node's meter carries beyond its children, such as losses and unmetered feeders, as its last week's daily shape.</summary>
internal static class RemainderModel
{
    private const int Days = 7, FewestDays = 3;

    /// <summary>Null where too little of it has been seen lately to forecast it and to know how well.</summary>
    public static UncertainCurve? Forecast(ForecastContext context, Observations observed)
    {
        HalfHour end = context.LearnsUntil;
        var past = new HalfHourRange(end.PlusDays(-ErrorSamples.Days), end);
        Series remainder = Series.From(past, time => observed[time].Has(Quality.Suspect | Quality.Repaired) ? double.NaN : observed[time].Remainder);
        double WeekTo(HalfHour last) => Sample.Known([.. Enumerable.Range(0, Days).Select(day => remainder[last.PlusDays(-day)])]) is { Length: >= FewestDays } known ? known.Average() : double.NaN;

        Series lastDay = Series.From(new HalfHourRange(end.PlusDays(-1), end), WeekTo);
        Series errors = Series.From(past, time => remainder[time] - WeekTo(time.PlusDays(-2) - context.SettlementGap));
        return lastDay.CountKnown() < lastDay.Length || !ErrorHistory.IsEnough(errors) ? null : new UncertainCurve(
            Series.From(context.Horizon, lastDay.NearestDay),
            ErrorHistory.ByTimeOfDay(errors, Series.From(context.Horizon, time => ErrorHistory.Growth(time - context.Issued, weatherIsForecast: false))));
    }
}
