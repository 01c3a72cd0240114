namespace Twin.Models;

/// <summary>Summaries of values among which NaN is missing.</summary>
internal static class Sample
{
    private const int RoughSize = 1500;

    public static double[] Known(ReadOnlySpan<double> values)
    {
        var known = new double[values.Length];
        int count = 0;
        foreach (double value in values)
        {
            known[count] = value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count == known.Length ? known : known[..count];
    }

    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        double[] known = Known(values);
        Array.Sort(known);
        return known;
    }

    /// <summary>Interpolates between order statistics. NaN where there are none.</summary>
    public static double Quantile(double[] sorted, double level)
    {
        if (sorted.Length == 0)
        {
            return double.NaN;
        }

        double position = level * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + ((position - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]));
    }

    /// <summary>A sorted selection of the values, for quantiles that need not be exact.</summary>
    public static double[] RoughlySorted(ReadOnlySpan<double> values)
    {
        double[] known = Known(values);
        return Sorted(known.Length <= RoughSize ? known : [.. Enumerable.Range(0, RoughSize).Select(i => known[(int)(Scattered(i) * known.Length)])]);
    }

    /// <summary>From 0 up to 1. The golden ratio spreads successive positions evenly, without falling in step with a daily or weekly cycle.</summary>
    public static double Scattered(double position) => position * 0.6180339887498949 % 1;

    /// <summary>About so many of the items, in order.</summary>
    public static T[] Thinned<T>(T[] items, int most) => items.Length <= most ? items : [.. items.Where((_, i) => Scattered(i) * items.Length < most)];

    public static double RoughMedian(ReadOnlySpan<double> values) => Quantile(RoughlySorted(values), 0.5);

    /// <summary>NaN where there are no values.</summary>
    public static double MeanAbsolute(ReadOnlySpan<double> values)
    {
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += Math.Abs(value);
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>The loss that a quantile at the level minimises.</summary>
    public static double Pinball(double actual, double quantile, double level) => (actual - quantile) * (actual < quantile ? level - 1 : level);
}
