namespace Twin.Models;

/// <summary>When each half-hour's reserve is set, and so what may be known to it.</summary>
/// <param name="follows">Sets it with this forecast's last issue before the day's run, or else its first. Null keeps to the clock.</param>
internal sealed class ReserveSchedule(LocalCalendar calendar, Vintages? follows = null)
{
    /// <summary>Positions on the wall clock: the day starts at 05:00, and its inputs close at 10:30 the day before so that it is ready by 11:00.</summary>
    private const int DayStart = 10, InputsClose = 21;

    /// <summary>From 05:00 on the date to 05:00 on the next.</summary>
    public HalfHourRange Day(DateOnly date) => new(calendar.At(date, DayStart), calendar.At(date.AddDays(1), DayStart));

    public DateOnly DayOf(HalfHour time) => calendar.ToLocal(time) is var local && local.OfDay < DayStart ? local.Date.AddDays(-1) : local.Date;

    public HalfHour RunFor(DateOnly date) => calendar.At(date.AddDays(-1), InputsClose);

    /// <summary>The last day whose run is due.</summary>
    public DateOnly LastDue(HalfHour now) => calendar.ToLocal(now).Date.AddDays(1) is var tomorrow && RunFor(tomorrow) <= now ? tomorrow : tomorrow.AddDays(-1);

    public HalfHour IssueOf(HalfHour time) => follows?.IssuesFor(time) is [var first, ..] issues
        ? issues.LastOrDefault(issue => issue.Issued <= RunFor(calendar.ToLocal(time).Date) + 1, first).Issued
        : RunFor(DayOf(time));
}
