namespace Twin.Models;

/// <summary>A sample's own distribution in the middle, with Pareto tails where it has too few values to speak for itself.</summary>
internal sealed class TailedDistribution
{
    private readonly double[] sorted;
    private readonly double tailShare, low, high;
    private readonly ParetoTail below, above;

    /// <param name="values">NaN is left out. With no values every quantile is zero.</param>
    /// <param name="tailShare">The chance in each tail.</param>
    /// <param name="priorCount">For <see cref="ParetoTail.Fit"/>.</param>
    public TailedDistribution(ReadOnlySpan<double> values, double tailShare, double priorCount = 0)
    {
        sorted = Sample.Sorted(values) is { Length: > 0 } known ? known : [0];
        (this.tailShare, low, high) = (tailShare, Sample.Quantile(sorted, tailShare), Sample.Quantile(sorted, 1 - tailShare));
        int count = (int)Math.Ceiling(tailShare * (sorted.Length - 1));
        below = ParetoTail.Fit([.. sorted[..count].Select(value => Math.Max(0, low - value)).Reverse()], priorCount);
        above = ParetoTail.Fit([.. sorted[^count..].Select(value => Math.Max(0, value - high))], priorCount);
    }

    /// <param name="level">Above 0 and below 1.</param>
    public double Quantile(double level) =>
        level < tailShare ? low - below.Excess(level / tailShare)
        : level > 1 - tailShare ? high + above.Excess((1 - level) / tailShare)
        : Sample.Quantile(sorted, level);
}
