namespace Twin.Models;

internal static class Seasons
{
    private const double HalfHoursPerYear = 365.2425 * HalfHour.PerDay;

    /// <summary>From 0 at the new year up to 1, to within a day.</summary>
    public static double ShareOfYear(HalfHour time)
    {
        double years = time.Index / HalfHoursPerYear;
        return years - Math.Floor(years);
    }
}
