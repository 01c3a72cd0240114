namespace Twin.Models;

/// <summary>What is measured of one day's need. Up is too much demand; every value is a size, never negative. The last four are 1 or 0.</summary>
internal enum Metric
{
    PeakUp, PeakDown, PeakDifference,
    RampUp30Min, RampDown30Min, RampUp2H, RampDown2H, RampUp4H, RampDown4H,
    EnergyUp, CycleUp, CycleDown, CycleBattery, CumulativeUp, CumulativeDown,
    Crossings, Retention, ShortestCycle, LongestCycle,
    PeakIsUp, StartsDown, UpBeforeDown, UpCycleIsLarger,
}

internal static class DayMetrics
{
    /// <summary>Rounding leaves a flat day with a need smaller than this, which has no direction.</summary>
    private const double NothingMw = 1e-9;

    private static readonly (string Name, string Label)[] Facts =
    [
        ("peak_up_mw", "Peak up, MW"), ("peak_down_mw", "Peak down, MW"), ("peak_difference_mw", "Difference of the peaks, MW"),
        ("ramp_up_30min_mw_per_min", "Half-hour ramp up, MW/min"), ("ramp_down_30min_mw_per_min", "Half-hour ramp down, MW/min"),
        ("ramp_up_2h_mw_per_min", "2-hour ramp up, MW/min"), ("ramp_down_2h_mw_per_min", "2-hour ramp down, MW/min"),
        ("ramp_up_4h_mw_per_min", "4-hour ramp up, MW/min"), ("ramp_down_4h_mw_per_min", "4-hour ramp down, MW/min"),
        ("energy_up_mwh", "Energy, MWh"), ("cycle_up_mwh", "Largest cycle up, MWh"), ("cycle_down_mwh", "Largest cycle down, MWh"), ("cycle_battery_mwh", "Cycle as a battery, MWh"),
        ("cumulative_up_mwh", "Cumulative energy up, MWh"), ("cumulative_down_mwh", "Cumulative energy down, MWh"),
        ("crossings", "Crossings of zero"), ("retention_hours", "Time between the peaks, h"), ("shortest_cycle_hours", "Shortest cycle, h"), ("longest_cycle_hours", "Longest cycle, h"),
        ("peak_is_up", "The larger peak is up"), ("starts_down", "The day starts down"), ("up_before_down", "The peak up comes first"), ("up_cycle_is_larger", "The larger cycle is up"),
    ];

    public static IReadOnlyList<Metric> All { get; } = Enum.GetValues<Metric>();

    public static string Name(this Metric metric) => Facts[(int)metric].Name;

    public static string Label(this Metric metric) => Facts[(int)metric].Label;

    public static bool IsProportion(this Metric metric) => metric >= Metric.PeakIsUp;

    /// <summary>The most that a day allows.</summary>
    public static double Ceiling(this Metric metric) => metric == Metric.Crossings ? HalfHour.PerDay - 1 : metric == Metric.Retention ? 23.5 : metric > Metric.Crossings ? 24 : double.PositiveInfinity;

    /// <summary>Turns a day's demand less generation into its need, by taking off the mean. False if a value is missing.</summary>
    public static bool Centre(Span<double> mw)
    {
        double sum = 0;
        foreach (double value in mw)
        {
            sum += value;
        }

        foreach (ref double value in mw)
        {
            value -= sum / mw.Length;
        }

        return double.IsFinite(sum);
    }

    /// <param name="metrics">Filled by <see cref="Metric"/>. The runs at either end of the day count as cycles.</param>
    public static void Measure(ReadOnlySpan<double> need, Span<double> metrics)
    {
        (int highest, int lowest, int side, int firstSide, int runStart, int crossings, int shortest, int longest) = (0, 0, 0, 0, 0, 0, need.Length, 0);
        (double energy, double stored, double most, double least, double run, double cycleUp, double cycleDown) = (0, 0, 0, 0, 0, 0, 0);
        for (int i = 0; i < need.Length; i++)
        {
            int sign = Math.Abs(need[i]) < NothingMw ? side : Math.Sign(need[i]);
            if (sign * side < 0)
            {
                (shortest, longest, runStart, run, crossings) = (Math.Min(shortest, i - runStart), Math.Max(longest, i - runStart), i, 0, crossings + 1);
            }

            (side, firstSide) = (sign, firstSide == 0 ? sign : firstSide);
            (highest, lowest) = (need[i] > need[highest] ? i : highest, need[i] < need[lowest] ? i : lowest);
            (energy, stored, run) = (energy + Math.Max(0, need[i] / 2), stored + (need[i] / 2), run + (need[i] / 2));
            (most, least, cycleUp, cycleDown) = (Math.Max(most, stored), Math.Max(least, -stored), Math.Max(cycleUp, run), Math.Max(cycleDown, -run));
        }

        (double up, double down) = (Math.Max(0, need[highest]), Math.Max(0, -need[lowest]));
        ((double Up, double Down) fast, (double Up, double Down) middle, (double Up, double Down) slow) = (Ramps(need, 1), Ramps(need, 4), Ramps(need, 8));
        ReadOnlySpan<double> measured =
        [
            up, down, Math.Abs(up - down), fast.Up, fast.Down, middle.Up, middle.Down, slow.Up, slow.Down,
            energy, cycleUp, cycleDown, Math.Max(cycleUp, cycleDown), most, least,
            crossings, Math.Abs(highest - lowest) / 2.0, Math.Min(shortest, need.Length - runStart) / 2.0, Math.Max(longest, need.Length - runStart) / 2.0,
            up > down + NothingMw ? 1 : 0, firstSide < 0 ? 1 : 0, highest < lowest ? 1 : 0, cycleUp > cycleDown + NothingMw ? 1 : 0,
        ];
        measured.CopyTo(metrics);
    }

    private static (double Up, double Down) Ramps(ReadOnlySpan<double> need, int halfHours)
    {
        (double up, double down) = (0, 0);
        for (int i = halfHours; i < need.Length; i++)
        {
            double change = need[i] - need[i - halfHours];
            (up, down) = (change > up ? change : up, -change > down ? -change : down);
        }

        return (up / (30 * halfHours), down / (30 * halfHours));
    }
}
