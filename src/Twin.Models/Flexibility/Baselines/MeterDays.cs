using System.Buffers;

namespace Twin.Models;

/// <summary>One unit's history as a row of 48 wall-clock half-hours for each day, in borrowed memory.</summary>
internal sealed class MeterDays : IDisposable
{
    /// <summary>A day with fewer readings is not used.</summary>
    public const int FewestReadings = HalfHour.PerDay / 2;

    private const int LongestForwardFill = 2, LikeDaysToFill = 4;

    // More than a home's supply can carry in a half-hour, and many times the unit's third highest daily peak.
    private const double SpikeKwh = 50, SpikeRatio = 20;

    private readonly BaselineDay[] days;
    private readonly double[] rows;

    private MeterDays(BaselineDay[] days, Series kwh)
    {
        (this.days, rows) = (days, ArrayPool<double>.Shared.Rent(days.Length * DayRows.Width));
        for (int day = 0; day < days.Length; day++)
        {
            days[day].Read(kwh, rows.Row(day));
        }
    }

    /// <summary>The days with no event and a value in every half-hour, oldest first.</summary>
    public List<int> Usable { get; } = new(Baseliner.HistoryDays);

    private Span<double> All => rows.AsSpan(0, days.Length * DayRows.Width);

    public ReadOnlySpan<double> this[int day] => rows.Row(day);

    /// <summary>The readings as they are.</summary>
    public static MeterDays Complete(BaselineDay[] days, Series kwh)
    {
        var meter = new MeterDays(days, kwh);
        meter.Usable.AddRange(Enumerable.Range(0, days.Length).Where(day => !days[day].HadEvent && meter.IsWhole(day)));
        return meter;
    }

    /// <summary>Impossible spikes are dropped, gaps of up to two readings are filled forward, and longer ones come from earlier like days.</summary>
    public static MeterDays Repaired(BaselineDay[] days, Series kwh)
    {
        var meter = new MeterDays(days, kwh);
        meter.DropSpikes();
        for (int day = 0; day < days.Length; day++)
        {
            if (!days[day].HadEvent && (meter.IsWhole(day) || meter.Fill(day)))
            {
                meter.Usable.Add(day);
            }
        }

        return meter;
    }

    /// <summary>Up to so many usable days that match, newest first.</summary>
    public int[] Latest(int count, Func<BaselineDay, bool> matches) => [.. Enumerable.Reverse(Usable).Where(day => matches(days[day])).Take(count)];

    public void Dispose() => ArrayPool<double>.Shared.Return(rows);

    private static double Peak(ReadOnlySpan<double> values) => DayRows.Extremes(values) is var (lowest, highest) ? Math.Max(-lowest, highest) : 0;

    private bool IsWhole(int day) => !double.IsNaN(DayRows.Mean(this[day]));

    private void DropSpikes()
    {
        if (Peak(All) > SpikeKwh && Enumerable.Range(0, days.Length).Select(day => days[day].HadEvent ? 0 : Peak(this[day])).OrderDescending().ElementAtOrDefault(2) is var usual and > 0)
        {
            double limit = Math.Max(SpikeKwh, SpikeRatio * usual);
            foreach (ref double kwh in All)
            {
                kwh = Math.Abs(kwh) > limit ? double.NaN : kwh;
            }
        }
    }

    /// <returns>Whether the day is now whole.</returns>
    private bool Fill(int day)
    {
        if (DayRows.Width - this[day].Count(double.NaN) < FewestReadings)
        {
            return false;
        }

        Span<double> all = All;
        for (int at = day * DayRows.Width, end = at + DayRows.Width; at < end; at++)
        {
            int gap = !double.IsNaN(all[at]) ? 0 : all[at..].IndexOfAnyExcept(double.NaN) is var next and >= 0 ? next : all.Length - at;
            bool forward = gap <= LongestForwardFill && at > 0 && !double.IsNaN(all[at - 1]) && !days[(at - 1) / DayRows.Width].HadEvent;
            for (int i = at; i < Math.Min(at + gap, end); i++)
            {
                all[i] = forward ? all[i - 1] : FromThePast(day, i % DayRows.Width);
            }

            at += gap;
        }

        return IsWhole(day);
    }

    /// <summary>The mean of the latest earlier days of the same type, or else the latest of any type.</summary>
    private double FromThePast(int day, int slot)
    {
        (double sum, int count, double any) = (0, 0, double.NaN);
        for (int past = day - 1; past >= 0 && count < LikeDaysToFill; past--)
        {
            if (!days[past].HadEvent && this[past][slot] is var kwh and not double.NaN)
            {
                any = double.IsNaN(any) ? kwh : any;
                (sum, count) = days[past].IsWorking == days[day].IsWorking ? (sum + kwh, count + 1) : (sum, count);
            }
        }

        return count > 0 ? sum / count : any;
    }
}
