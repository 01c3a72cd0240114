namespace Twin.Models;

/// <summary>The numbers are stored, and are the sign of the net flow.</summary>
internal enum FlowDirection
{
    Export = -1,
    Import = 1,
}

/// <summary>A local day on which a node may pass its limit in one direction.</summary>
/// <param name="Span">From the first half-hour at risk to the last.</param>
/// <param name="Risk">The highest chance in any of them, which is at <paramref name="WorstAt"/>.</param>
/// <param name="FlowMw">The median flow then.</param>
internal sealed record Alert(string Node, FlowDirection Direction, DateOnly Date, HalfHourRange Span, HalfHour WorstAt, double Risk, double FlowMw, double LimitMw)
{
    public const double LeastRisk = 0.05;

    public string Id => $"{Date:yyyyMMdd}-{EnumNames.Of(Direction)}-{Node}";

    /// <summary>1 from a 5% chance, 2 from 20% and 3 from 50%. An acknowledgement holds until it rises.</summary>
    public int Severity => Risk >= 0.5 ? 3 : Risk >= 0.2 ? 2 : 1;

    public static IEnumerable<Alert> Find(string node, Outline outline, Series limitMw, HalfHour now, LocalCalendar calendar) =>
        from direction in (FlowDirection[])[FlowDirection.Import, FlowDirection.Export]
        from time in new HalfHourRange(HalfHour.Max(now, outline.Range.Start), outline.Range.End).Times
        let risk = outline.Risk(time, (int)direction, limitMw[time])
        where risk >= LeastRisk
        group (time, risk) by (direction, calendar.ToLocal(time).Date) into day
        let worst = day.MaxBy(at => (Math.Round(at.risk, 3), (int)day.Key.direction * outline.Median(at.time)))
        select new Alert(
            node, day.Key.direction, day.Key.Date, new HalfHourRange(day.First().time, day.Last().time + 1), worst.time, worst.risk, (int)day.Key.direction * outline.Median(worst.time), limitMw[worst.time]);

    /// <summary>A chance counts half as much for each day that it is further off, and more the further the flow is over the limit.</summary>
    public double Urgency(HalfHour now) => Risk * double.Exp2(-(double)Math.Max(0, Span.Start - now) / HalfHour.PerDay) * (LimitMw > 0 ? Math.Clamp(FlowMw / LimitMw, 1, 2) : 2);
}
