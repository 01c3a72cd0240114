namespace Twin.Models;

internal static class Smoothing
{
    /// <summary>An exponentially weighted mean of each value and those before it. None may be missing.</summary>
    public static double[] Trailing(double[] values, double halfLifeHours)
    {
        double gain = 1 - Math.Pow(0.5, 0.5 / halfLifeHours);
        (double[] smoothed, double mean) = (GC.AllocateUninitializedArray<double>(values.Length), values.FirstOrDefault());
        for (int i = 0; i < values.Length; i++)
        {
            smoothed[i] = mean += gain * (values[i] - mean);
        }

        return smoothed;
    }

    /// <summary>The mean of the known values within <paramref name="reach"/> places of each.</summary>
    public static double[] Centred(ReadOnlySpan<double> values, int reach)
    {
        (double[] sums, int[] counts) = (new double[values.Length + 1], new int[values.Length + 1]);
        for (int i = 0; i < values.Length; i++)
        {
            (sums[i + 1], counts[i + 1]) = double.IsNaN(values[i]) ? (sums[i], counts[i]) : (sums[i] + values[i], counts[i] + 1);
        }

        var smoothed = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int from, int to) = (Math.Max(0, i - reach), Math.Min(values.Length, i + reach + 1));
            smoothed[i] = (sums[to] - sums[from]) / (counts[to] - counts[from]);
        }

        return smoothed;
    }

    /// <summary>A weight for each half-hour of a history, 1 at its end.</summary>
    public static double[] Recency(int length, double halfLifeDays) =>
        [.. Enumerable.Range(0, length).Select(i => double.Exp2((i + 1 - length) / (halfLifeDays * HalfHour.PerDay)))];
}
