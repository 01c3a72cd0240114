namespace Twin.Models;

/// <summary>Order statistics of values that hold no NaN. Of no values, each is NaN.</summary>
internal static class Ranks
{
    private const int SampleSize = 512;

    /// <summary>Reorders the values.</summary>
    public static double Quantile(Span<double> values, double share)
    {
        values.Sort();
        return values.IsEmpty ? double.NaN : values[(int)((share * (values.Length - 1)) + 0.5)];
    }

    /// <summary>Reorders the values.</summary>
    public static double Median(Span<double> values) => Quantile(values, 0.5);

    /// <summary>The quantile of a fixed sample, spread by the golden ratio so that it keeps step with no daily cycle.</summary>
    public static double Sampled(ReadOnlySpan<double> values, double share)
    {
        Span<double> sample = stackalloc double[Math.Min(values.Length, SampleSize)];
        double position = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = values[sample.Length == values.Length ? i : (int)(position * values.Length)];
            position += 0.6180339887498949;
            position -= Math.Floor(position);
        }

        return Quantile(sample, share);
    }
}
