namespace Twin.Models;

/// <summary>How one way of setting one side's reserve fared over a group of half-hours.</summary>
/// <param name="Events">Unbroken runs of half-hours in which it was exceeded.</param>
/// <param name="MeanHeldMw">Signed as the error is.</param>
internal sealed record ReserveScore(
    string Side, string Method, string Group, int HalfHours, double QuantileLoss, double MeanHeldMw, double Exceeded, int Events, double EventsPerYear, double MeanShortfallMw, double LargestShortfallMw);

/// <summary>Scores runs against the errors that came, beside the constant reserve that was known at the same time.</summary>
internal static class ReserveEvaluation
{
    public const string Whole = "all", Dynamic = "dynamic", Constant = "constant", ShortNotice = "short-notice";

    /// <summary>The short-notice correction is scored as it stands an hour before a half-hour starts, at gate closure.</summary>
    private const int ScoredHalfHoursLater = 3;

    private static readonly string[] Seasons = ["winter", "spring", "summer", "autumn"];

    /// <param name="runs">In order of time.</param>
    /// <returns>By side; then for the whole, each season and each weekday; then by method.</returns>
    public static List<ReserveScore> Of(IReadOnlyList<ReserveRun> runs, ReserveInputs inputs, int lead, double level)
    {
        List<ReserveScore> scores = [];
        foreach (ReserveSide side in (ReserveSide[])[ReserveSide.Positive, ReserveSide.Negative])
        {
            Outcome[] outcomes =
            [
                .. from run in runs
                   let errors = inputs.Total(run.Parts, lead, side, run.Range)
                   from time in run.Range.Times
                   where !double.IsNaN(errors[time] + run.At(lead).On(side).At(time, level))
                   select new Outcome(time, inputs.Calendar.ToLocal(time).Date, errors[time], run.At(lead).On(side)),
            ];
            var standardised = outcomes.DistinctBy(one => one.Time).ToDictionary(one => one.Time, one => one.Reserve.Score(one.Time, one.Error));
            (string Name, Func<Outcome, double> Held)[] methods =
            [
                (Dynamic, one => one.Reserve.At(one.Time, level)),
                (Constant, one => one.Reserve.Constant(level)),
                (ShortNotice, one => one.Reserve.Corrected(one.Time, level, standardised.GetValueOrDefault(one.Time - ScoredHalfHoursLater, double.NaN), ScoredHalfHoursLater)),
            ];
            IEnumerable<IGrouping<string, Outcome>> groups = outcomes.GroupBy(_ => Whole)
                .Concat(outcomes.GroupBy(one => Seasons[one.Date.Month % 12 / 3]).OrderBy(season => Array.IndexOf(Seasons, season.Key)))
                .Concat(outcomes.GroupBy(one => EnumNames.Of(one.Date.DayOfWeek)).OrderBy(weekday => weekday.First().Date.DayNumber % 7));
            scores.AddRange(groups.SelectMany(group => methods.Select(method => Score(side, method.Name, group.Key, [.. group.Select(one => (one.Time, one.Error, method.Held(one)))], level))));
        }

        return scores;
    }

    public static ReserveScore Score(ReserveSide side, string method, string group, (HalfHour Time, double Error, double Held)[] points, double level)
    {
        int sign = (int)side;
        (HalfHour Time, double Mw)[] shortfalls = [.. points.Select(point => (point.Time, Mw: sign * (point.Error - point.Held))).Where(shortfall => shortfall.Mw > 0)];
        int events = shortfalls.Where((shortfall, i) => i == 0 || shortfalls[i - 1].Time != shortfall.Time - 1).Count();
        return new ReserveScore(
            EnumNames.Of(side), method, group, points.Length, points.Average(point => Sample.Pinball(sign * point.Error, sign * point.Held, level)), points.Average(point => point.Held),
            (double)shortfalls.Length / points.Length, events, events * 365.0 * HalfHour.PerDay / points.Length,
            shortfalls.Select(shortfall => shortfall.Mw).DefaultIfEmpty().Average(), shortfalls.Select(shortfall => shortfall.Mw).DefaultIfEmpty().Max());
    }

    private sealed record Outcome(HalfHour Time, DateOnly Date, double Error, SideReserve Reserve);
}
