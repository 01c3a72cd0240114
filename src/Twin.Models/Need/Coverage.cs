namespace Twin.Models;

/// <summary>What the homes below a node would deliver in an event, by local half-hour, as sizes in MW.</summary>
/// <param name="HalfHours">The length of an event.</param>
internal sealed record PortfolioReach(double[] TurnDownMw, double[] TurnUpMw, int HalfHours);

/// <summary>How much of one day's need a link, a battery or portfolios would meet.</summary>
internal static class Coverage
{
    /// <summary>What the link takes off this end's need. It flows only while the two needs have opposite signs.</summary>
    public static double LinkFlow(double need, double otherNeed, double limitMw) =>
        need * otherNeed < 0 ? Math.CopySign(Math.Min(limitMw, Math.Min(Math.Abs(need), Math.Abs(otherNeed))), need) : 0;

    /// <summary>The MWh that a battery without losses moves from the day's surpluses to its shortfalls, if the day repeats.</summary>
    public static double BatteryMwh(ReadOnlySpan<double> need, double mw, double mwh)
    {
        (double stored, double given, double taken) = (mwh / 2, 0, 0);
        for (int pass = 0; pass < 2; pass++)
        {
            (given, taken) = (0, 0);
            foreach (double wanted in need)
            {
                double next = Math.Clamp(stored - (Math.Clamp(wanted, -mw, mw) / 2), 0, mwh);
                (given, taken, stored) = (given + Math.Max(0, stored - next), taken + Math.Max(0, next - stored), next);
            }
        }

        return Math.Min(given, taken);
    }

    /// <summary>The mean of the MWh met by the day's best event in each direction.</summary>
    public static double PortfolioMwh(ReadOnlySpan<double> need, int cutOff, PortfolioReach reach) => (BestEvent(need, cutOff, reach.TurnDownMw, reach.HalfHours, 1) + BestEvent(need, cutOff, reach.TurnUpMw, reach.HalfHours, -1)) / 2;

    private static double BestEvent(ReadOnlySpan<double> need, int cutOff, double[] reachMw, int length, int side)
    {
        Span<double> met = stackalloc double[need.Length];
        (double window, double best) = (0, 0);
        for (int i = 0; i < need.Length; i++)
        {
            met[i] = Math.Clamp(side * need[i], 0, reachMw[(cutOff + i) % HalfHour.PerDay]) / 2;
            window += met[i] - (i >= length ? met[i - length] : 0);
            best = Math.Max(best, window);
        }

        return best;
    }
}
