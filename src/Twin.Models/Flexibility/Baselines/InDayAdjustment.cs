namespace Twin.Models;

/// <summary>BL01's correction for how the day itself is going. One serves all of a day's events.</summary>
internal static class InDayAdjustment
{
    private const int Periods = 6, GateClosure = 2;

    /// <summary>The three hours that end an hour before the day's first accepted period. They may reach into the day before.</summary>
    public static HalfHourRange Window(HalfHour firstPeriod) => HalfHourRange.Of(firstPeriod - GateClosure - Periods, Periods);

    /// <summary>The kWh to add to each half-hour of the baseline. Zero where any input in the window is missing.</summary>
    public static double Of(HalfHour firstPeriod, Series meteredKwh, Series unadjustedKwh) =>
        Window(firstPeriod).Times.Average(time => meteredKwh[time] - unadjustedKwh[time]) is var mean and not double.NaN ? mean : 0;
}
