namespace Twin.Models;

/// <summary>
/// Evidence of solar that needs no weather. Real demand is seldom lower under a high sun than at any time of the night,
/// so a flow that is needs panels to explain it. Panels that only offset the day's extra demand go unseen.
/// </summary>
internal static class MiddayDip
{
    private const double HighSun = 0.4, ClearDaysQuantile = 0.9;
    private const int FewestReadings = 4;

    /// <summary>Null with too few days.</summary>
    public static SolarEvidence? Measure(Series demand, SolarSky sky)
    {
        double[] capacities = Sample.Sorted([.. Enumerable.Range(0, demand.Length)
            .Where(row => !double.IsNaN(demand.Values[row]))
            .GroupBy(sky.DayOf)
            .Select(day => CapacityNeeded(demand, sky, day))]);
        if (capacities.Length < HiddenSolar.FewestDays)
        {
            return null;
        }

        // A sample quantile's rank has a binomial error, which the order statistics turn into MW.
        double reach = Math.Sqrt(ClearDaysQuantile * (1 - ClearDaysQuantile) / capacities.Length);
        double error = (Sample.Quantile(capacities, ClearDaysQuantile + reach) - Sample.Quantile(capacities, ClearDaysQuantile - reach)) / 2;
        return new SolarEvidence(Sample.Quantile(capacities, ClearDaysQuantile), error, capacities.Length);
    }

    /// <summary>The panels that would make the day's dip under a clear sky. NaN where night or high sun has too few readings.</summary>
    private static double CapacityNeeded(Series demand, SolarSky sky, IEnumerable<int> day)
    {
        int[] night = [.. day.Where(sky.IsNight)], midday = [.. day.Where(row => sky.Heights[row] > HighSun)];
        return night.Length < FewestReadings || midday.Length < FewestReadings
            ? double.NaN
            : (night.Min(row => demand.Values[row]) - midday.Average(row => demand.Values[row]))
                / midday.Average(row => DefaultOutput.Solar(sky.Heights[row], Sun.ClearSky(sky.Heights[row]) / 1000));
    }
}
