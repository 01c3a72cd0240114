namespace Twin.Models;

/// <summary>The lasting faults for which a unit is set aside. Each check gives "code: plain words", or null.</summary>
internal static class MeterFaults
{
    public const int SilentDays = 14, StuckDays = 7, PatchyDays = 7;

    // A steady reading below either is standby, as of an idle charger or an empty home.
    private const double StandbyKwh = 0.02, StandbyShare = 0.25;

    public static string? Any(BaselineDay[] days, Series kwh) => Missing(days, kwh) ?? Stuck(days, kwh);

    /// <summary>A meter that used to vary through the day has given one value, above standby, for a week.</summary>
    public static string? Stuck(BaselineDay[] days, Series kwh)
    {
        (double value, int steady, int day) = (double.NaN, 0, days.Length - 1);
        for (; day >= 0; day--)
        {
            ReadOnlySpan<double> readings = days[day].Within(kwh);
            if (readings.IndexOfAnyExcept(double.NaN) is var first and >= 0)
            {
                value = steady == 0 ? readings[first] : value;
                if (readings.ContainsAnyExcept(value, double.NaN))
                {
                    break;
                }

                steady++;
            }
        }

        if (steady < StuckDays || Math.Abs(value) < StandbyKwh)
        {
            return null;
        }

        double[][] before = [.. days.Take(day + 1).Where(past => !past.HadEvent).Select(past => Sample.Known(past.Within(kwh))).Where(known => known.Length > 0)];
        bool varied = 2 * before.Count(known => known.AsSpan().ContainsAnyExcept(known[0])) > before.Length;
        return varied && Math.Abs(value) >= StandbyShare * before.Average(known => Sample.MeanAbsolute(known))
            ? $"stuck: the meter has read {value:0.###} kWh in every half-hour for {steady} days"
            : null;
    }

    private static string? Missing(BaselineDay[] days, Series kwh)
    {
        int Readings(BaselineDay day) => day.Within(kwh).Length - day.Within(kwh).Count(double.NaN);
        int last = Array.FindLastIndex(days, day => Readings(day) > 0);
        if (last >= 0 && last < days.Length - SilentDays)
        {
            return $"silent: the meter has sent nothing since {days[last].Date:d MMMM yyyy}";
        }

        return days.TakeLast(SilentDays).Count(day => Readings(day) is > 0 and < MeterDays.FewestReadings) is var patchy and > PatchyDays
            ? $"mostly-missing: over half of the readings are missing on {patchy} of the last {SilentDays} days"
            : null;
    }
}
