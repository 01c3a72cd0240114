namespace Twin.Models;

/// <summary>An event put to some homes.</summary>
/// <param name="BaselineKwh">Their summed baseline, over <see cref="RangeOf"/>.</param>
/// <param name="TemperatureC">May be empty or have gaps.</param>
internal sealed record ResponseCase(EventTerms Terms, Series BaselineKwh, Series TemperatureC, int Homes)
{
    /// <summary>How long after an event a rebound is looked for.</summary>
    public const int ReboundHalfHours = 12;

    /// <summary>The whole local days that the event and the six hours after it touch.</summary>
    public static HalfHourRange RangeOf(EventTerms terms, LocalCalendar calendar) =>
        new(calendar.Day(calendar.ToLocal(terms.Window.Start).Date).Start, calendar.Day(calendar.ToLocal(terms.Window.End + ReboundHalfHours - 1).Date).End);
}

/// <summary>A past event, with what the homes then used.</summary>
/// <param name="OtherEvents">1 at the half-hours inside another event of the same homes, which are not learnt from.</param>
internal sealed record ResponseSample(ResponseCase Case, Series MeteredKwh, Series? OtherEvents = null)
{
    /// <summary>Metered less baseline. NaN where either is missing, and inside another event.</summary>
    public double ChangeAt(HalfHour time) => OtherEvents?[time] > 0 ? double.NaN : MeteredKwh[time] - Case.BaselineKwh[time];
}
