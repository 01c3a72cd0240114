namespace Twin.Models;

/// <summary>One day's errors, and those of the week that ends with it.</summary>
internal readonly record struct DailyErrors(DateOnly Date, ErrorTally Day, ErrorTally Week);

/// <summary>One node's scores over many days.</summary>
internal sealed class Scorecard(Node node, LocalCalendar calendar, IEnumerable<DayScores> scored)
{
    public const int RollingDays = 7;

    private readonly SortedDictionary<DateOnly, DayScores> days = new(scored.ToDictionary(day => day.Date));

    public Node Node => node;

    public IEnumerable<DayScores> Days => days.Values;

    /// <summary>The net flow that a forecast is judged against: measured, whole, and not from a faulty reading of the node's own.</summary>
    public static Series Outturn(Observations observed) =>
        observed.Select(point => point.Has(Quality.Measured) && !point.Has(Quality.Partial) && point.Fault == Fault.None ? point.Net : double.NaN);

    /// <summary>
    /// Of a node's runs in order, those that are scored, each with its horizons. A local day's first run stands for D to D+9.
    /// It ends before D+10 has well begun, so the day's last run stands for that.
    /// </summary>
    public static IEnumerable<(HalfHour Issued, int[] Horizons)> RunsToScore(IEnumerable<HalfHour> issues, LocalCalendar calendar) => issues
        .GroupBy(issued => calendar.ToLocal(issued).Date)
        .SelectMany(day => Enumerable.Range(0, DayScores.Horizons).GroupBy(horizon => horizon < DayScores.Horizons - 1 ? day.First() : day.Last()))
        .Select(run => (run.Key, run.ToArray()));

    /// <summary>Scores the run at the horizons, on those of the card's days that it reaches.</summary>
    public void Enter(NodeForecast run, IEnumerable<int> horizons, Series outturn)
    {
        DateOnly issuedOn = calendar.ToLocal(run.Issued).Date;
        foreach (int horizon in horizons)
        {
            days.GetValueOrDefault(issuedOn.AddDays(horizon))?.Enter(node, run, horizon, outturn.Within(calendar.Day(issuedOn.AddDays(horizon))));
        }
    }

    public ErrorTally Total(ScoredForecast forecast, int horizon) => ErrorTally.Sum(Days.Select(day => day[forecast, horizon]));

    /// <summary>The days on which anything was scored.</summary>
    public IEnumerable<DailyErrors> Daily(ScoredForecast forecast, int horizon) => Days.Where(day => day[forecast, horizon].Count > 0).Select(day => new DailyErrors(
        day.Date,
        day[forecast, horizon],
        ErrorTally.Sum(Enumerable.Range(0, RollingDays).Select(back => days.GetValueOrDefault(day.Date.AddDays(-back))?[forecast, horizon] ?? default))));
}
