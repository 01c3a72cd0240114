namespace Twin.Domain;

/// <summary>Between a meter's kWh in a half-hour and the mean MW of that half-hour.</summary>
internal static class Energy
{
    public const double KwhPerMw = 500;

    /// <summary>Over the range that the parts cover. It is missing only where all of them are.</summary>
    public static Series Sum(IEnumerable<Series> parts)
    {
        Series[] all = [.. parts];
        HalfHourRange range = all.Aggregate(default(HalfHourRange), (covered, part) => covered.Cover(part.Range));
        double[] sums = Series.Missing(range.Length);
        foreach (Series part in all)
        {
            for (int i = 0, at = part.Start - range.Start; i < part.Length; i++, at++)
            {
                sums[at] = double.IsNaN(part.Values[i]) ? sums[at] : double.IsNaN(sums[at]) ? part.Values[i] : sums[at] + part.Values[i];
            }
        }

        return new Series(range.Start, sums);
    }

    /// <summary>The sum of the values that are known in the range.</summary>
    public static double Total(this Series series, HalfHourRange range) => range.Times.Select(time => series[time]).Where(value => !double.IsNaN(value)).Sum();
}
