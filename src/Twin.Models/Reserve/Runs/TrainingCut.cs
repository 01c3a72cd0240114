namespace Twin.Models;

/// <summary>What a run's models learn from. Runs with equal cuts share their models, in a backtest as in the live twin.</summary>
/// <param name="Until">Errors from before this.</param>
internal sealed record TrainingCut(HalfHour Until, ErrorParts Parts, int Errors, bool HasTrees)
{
    /// <summary>How far back a run may reach: its models' history, and their greatest age.</summary>
    public const int DaysNeeded = HistoryDays + 45;

    private const int HistoryDays = 3 * 365;

    /// <summary>Models are renewed every four weeks; every week on under half a year of errors, and every day before there is a model.</summary>
    private static readonly (int Days, int FewestErrors)[] Intervals = [(28, 182 * HalfHour.PerDay), (7, Calibrated.FewestErrors), (1, 1)];

    public HalfHourRange History => new(Until.PlusDays(-HistoryDays), Until);

    /// <summary>A few errors that came late are no reason to train again. A backfill is.</summary>
    public bool Serves(TrainingCut wanted) => this with { Errors = wanted.Errors } == wanted && 20 * Math.Abs(wanted.Errors - Errors) <= Errors;

    /// <param name="at">Gives <see cref="At"/>, perhaps from a cache.</param>
    public static TrainingCut For(HalfHour issued, Func<HalfHour, TrainingCut> at) =>
        Intervals.Select(interval => (Cut: at(HalfHour.StartOfDay(issued.UtcDay / interval.Days * interval.Days)), interval.FewestErrors))
            .Where(tried => tried.Cut.Errors >= tried.FewestErrors).Select(tried => tried.Cut).FirstOrDefault() ?? at(issued);

    public static TrainingCut At(ReserveInputs inputs, HalfHour until)
    {
        var cut = new TrainingCut(until, ErrorParts.None, 0, LightGbm.IsAvailable);
        ErrorParts parts = inputs.PartsIn(cut.History);
        return cut with { Parts = parts, Errors = inputs.Total(parts, LeadTimes.Reference, ReserveSide.Positive, cut.History.Intersect(inputs.Measured)).CountKnown() };
    }
}
