namespace Twin.Models;

/// <summary>The mean of the same day of the week in the last four weeks. Where none of those can be used, the four weeks before stand in.</summary>
internal sealed class FourWeekBaseline(BaselineDay[] history, BaselineDay[] ahead) : AverageBaseline(history, ahead)
{
    public const int HistoryDays = 2 * 7 * Weeks;

    private const int Weeks = 4;

    protected override string? Fault(Series kwh) => MeterFaults.Any(History, kwh);

    protected override int[] Choose(MeterDays meter, BaselineDay day)
    {
        int[] latest = meter.Latest(Weeks, past => past.Date.DayOfWeek == day.Date.DayOfWeek);
        return Array.FindAll(latest, past => past >= History.Length - (7 * Weeks)) is { Length: > 0 } recent ? recent : latest;
    }

    protected override string Method(BaselineDay day) => $"The average, at each time of day, of up to {Weeks} of your recent {day.Date.DayOfWeek}s without an event.";

    protected override string Lack(BaselineDay day) => $"the last {HistoryDays} days hold no {day.Date.DayOfWeek} with readings and no event";
}
