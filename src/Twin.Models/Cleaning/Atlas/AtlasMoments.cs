namespace Twin.Models;

/// <summary>The statistics that ATLAS's thresholds rest on. Missing values are passed over; with none known, each is NaN.</summary>
internal static class AtlasMoments
{
    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>The population standard deviation.</summary>
    public static double Deviation(ReadOnlySpan<double> values)
    {
        double mean = Mean(values), sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += (value - mean) * (value - mean);
                count++;
            }
        }

        return Math.Sqrt(sum / count);
    }

    public static (double Minimum, double Peak) Extremes(ReadOnlySpan<double> values)
    {
        double minimum = double.PositiveInfinity, peak = double.NegativeInfinity;
        foreach (double value in values)
        {
            minimum = value < minimum ? value : minimum;
            peak = value > peak ? value : peak;
        }

        return minimum <= peak ? (minimum, peak) : (double.NaN, double.NaN);
    }
}
