namespace Twin.Models;

/// <summary>A local day, with what every unit's baseline needs to know of it.</summary>
internal sealed class BaselineDay
{
    private readonly int[] slots, periods = new int[HalfHour.PerDay];

    public BaselineDay(DateOnly date, LocalCalendar calendar, bool hadEvent)
    {
        (Date, Range, HadEvent) = (date, calendar.Day(date), hadEvent);
        Weekday = calendar.IsHoliday(date) ? DayOfWeek.Sunday : date.DayOfWeek;
        slots = [.. Range.Times.Select(time => calendar.ToLocal(time).OfDay)];
        for (int slot = 0; slot < periods.Length; slot++)
        {
            periods[slot] = Array.IndexOf(slots, slot) is var period and >= 0 ? period : periods[Math.Max(0, slot - 1)];
        }
    }

    public DateOnly Date { get; }

    public HalfHourRange Range { get; }

    public bool HadEvent { get; }

    /// <summary>A holiday counts as a Sunday.</summary>
    public DayOfWeek Weekday { get; }

    public bool IsWorking => Weekday is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    public bool ChangesClock => Range.Length != HalfHour.PerDay;

    /// <summary>The day's type in words.</summary>
    public string Kind => IsWorking ? "working days" : "weekend days or holidays";

    /// <summary>The wall-clock half-hour, 0 to 47, of a period counted from 0.</summary>
    public int SlotOf(int period) => slots[period];

    /// <summary>The values that the series has room for in this day; fewer than its periods where the series starts or ends inside it.</summary>
    public ReadOnlySpan<double> Within(Series series) =>
        Range.Intersect(series.Range) is { IsEmpty: false } shared ? series.Values.Slice(shared.Start - series.Start, shared.Length) : [];

    /// <summary>Lays the day out as 48 wall-clock half-hours. A skipped hour repeats the value before it; a repeated hour gives its first.</summary>
    public void Read(Series series, Span<double> bySlot)
    {
        if (!ChangesClock && Within(series) is { Length: HalfHour.PerDay } whole)
        {
            whole.CopyTo(bySlot);
            return;
        }

        for (int slot = 0; slot < periods.Length; slot++)
        {
            bySlot[slot] = series[Range.Start + periods[slot]];
        }
    }
}
