namespace Twin.Models;

/// <summary>The days of a forecast whose errors are tracked. The leads between them are interpolated.</summary>
internal static class Leads
{
    /// <summary>The position of 24 to 48 hours.</summary>
    public const int DayAhead = 1;

    public static IReadOnlyList<int> Days { get; } = [0, 1, 2, 4, 6, 9];

    public static int Count => Days.Count;

    /// <param name="lead">In half-hours.</param>
    /// <param name="valueAt">By position in <see cref="Days"/>. It holds in the middle of that day.</param>
    public static double Interpolate(int lead, Func<int, double> valueAt)
    {
        double day = Math.Clamp(((lead + 0.5) / HalfHour.PerDay) - 0.5, Days[0], Days[^1]);
        int after = 1;
        while (Days[after] < day)
        {
            after++;
        }

        return double.Lerp(valueAt(after - 1), valueAt(after), (day - Days[after - 1]) / (Days[after] - Days[after - 1]));
    }
}
