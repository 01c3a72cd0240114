namespace Twin.Models;

/// <summary>Makes the baselines of one portfolio's units from what was known at the start of a local day. Thread-safe.</summary>
internal sealed class Baseliner
{
    /// <summary>The most days of meter history that any method but the reference period reads.</summary>
    public const int HistoryDays = 84;

    private readonly BaselineEstimator estimator;

    /// <param name="days">The local days to cover. The first day's values do not depend on it.</param>
    /// <param name="eventDays">Left out of the history.</param>
    /// <exception cref="InputException">The rule is not sound.</exception>
    public Baseliner(BaselineRule rule, LocalCalendar calendar, DateOnly day, int days, SiteWeather weather, IReadOnlySet<DateOnly> eventDays)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(days, 1);
        BaselineDay[] Between(DateOnly first, DateOnly end) =>
            [.. Enumerable.Range(0, Math.Max(0, end.DayNumber - first.DayNumber)).Select(first.AddDays).Select(date => new BaselineDay(date, calendar, eventDays.Contains(date)))];
        BaselineDay[] Last(int count) => Between(day.AddDays(-count), day);

        BaselineDay[] ahead = Between(day, day.AddDays(days));
        estimator = rule.Checked() switch
        {
            { Method: BaselineMethod.Regression } => new RegressionBaseline(Last(HistoryDays), ahead, weather),
            { Method: BaselineMethod.Bl01 } => new Bl01Baseline(Last(Bl01Baseline.HistoryDays), ahead),
            { Method: BaselineMethod.FourWeek } => new FourWeekBaseline(Last(FourWeekBaseline.HistoryDays), ahead),
            { Method: BaselineMethod.Reference, ReferenceFrom: { } from, ReferenceTo: { } to } => new ReferenceBaseline(Between(from, to < day ? to.AddDays(1) : day), ahead),
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
        };
    }

    public HalfHourRange Range => estimator.Range;

    /// <summary>The meter history that is read. It ends by the start of <see cref="Range"/>.</summary>
    public HalfHourRange Needed => estimator.Needed;

    /// <param name="kwh">The unit's raw readings. Any outside <see cref="Needed"/> are ignored.</param>
    public UnitBaseline For(Series kwh) => estimator.Estimate(kwh, parts: null);

    public BaselineExplanation Explain(Series kwh)
    {
        List<BaselinePart> parts = [];
        UnitBaseline baseline = estimator.Estimate(kwh, parts);
        if (baseline.SetAside is { } reason)
        {
            return new BaselineExplanation($"There is no baseline, because {reason[(reason.IndexOf(':') + 2)..]}.", []);
        }

        BaselineDay first = estimator.Ahead[0];
        double Total(Series series) => Math.Round(first.Range.Times.Sum(time => series[time]), 1) + 0;
        IEnumerable<string> changes = parts.Skip(1).Where(part => Total(part.Kwh) != 0).Select(part => $"{Math.Abs(Total(part.Kwh)):N1} kWh {(Total(part.Kwh) > 0 ? "more" : "less")} for {part.Name.ToLowerInvariant()}");
        string sum = changes.Any() ? $" That is your usual {Total(parts[0].Kwh):N1} kWh, with {string.Join(", ", changes)}." : "";
        return new BaselineExplanation(
            $"Without an event, we would expect you to {(Total(baseline.Kwh) < 0 ? "export" : "use")} {Math.Abs(Total(baseline.Kwh)):N1} kWh on {first.Date:dddd d MMMM}.{sum} Days with an event are left out, so taking part does not count against you.",
            parts);
    }
}
