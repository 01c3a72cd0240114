namespace Twin.Models;

/// <summary>The unadjusted BL01 of Elexon's Baselining Methodology Document, version 3.0. It fills no gap: a day needs all its readings.</summary>
internal sealed class Bl01Baseline(BaselineDay[] history, BaselineDay[] ahead) : AverageBaseline(history, ahead)
{
    public const int HistoryDays = 60;

    private const int MostWorking = 10, FewestWorking = 5, NonWorking = 4;

    protected override MeterDays Read(Series kwh) => MeterDays.Complete(History, kwh);

    protected override int[] Choose(MeterDays meter, BaselineDay day)
    {
        int[] latest = meter.Latest(
            day.IsWorking ? MostWorking : NonWorking, past => past.IsWorking == day.IsWorking && !past.ChangesClock && day.Date.DayNumber - past.Date.DayNumber <= HistoryDays);

        // The sort is stable, so of two equal days the later ranks lower.
        return day.IsWorking ? (latest.Length < FewestWorking ? [] : latest)
            : latest.Length < NonWorking ? [] : [.. latest.OrderBy(past => DayRows.Mean(meter[past])).Skip(1).Take(2)];
    }

    /// <summary>The document's table, which on the long day repeats the first hour and not, as the clock does, the second.</summary>
    protected override int SlotOf(BaselineDay day, int period) => period < 2 ? period : Math.Max(0, period + HalfHour.PerDay - day.Range.Length);

    protected override string Method(BaselineDay day) => day.IsWorking
        ? $"The average, at each time of day, of up to {MostWorking} of your latest working days without an event."
        : $"Of your latest {NonWorking} {day.Kind} without an event, the highest and the lowest are dropped and the other two averaged.";

    protected override string Lack(BaselineDay day) =>
        $"the last {HistoryDays} days hold fewer than {(day.IsWorking ? FewestWorking : NonWorking)} {day.Kind} with every reading and no event";
}
