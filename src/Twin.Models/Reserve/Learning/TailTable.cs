namespace Twin.Models;

/// <summary>The upper quantiles of a sample, for any risk level that may be asked for.</summary>
/// <param name="Quantiles">One for each of <see cref="Chances"/>.</param>
internal sealed record TailTable(double[] Quantiles)
{
    public const double LowestLevel = 0.9, HighestLevel = 0.9999;

    /// <summary>The chances of being exceeded. They are stored by position: never change them.</summary>
    private static readonly double[] Chances = [0.1, 0.05, 0.025, 0.01, 0.005, 0.003, 0.001, 0.0003, 0.0001];

    /// <summary>The sample's own quantiles. Missing where it is empty.</summary>
    public static TailTable Observed(ReadOnlySpan<double> values)
    {
        double[] sorted = Sample.Sorted(values);
        return new TailTable(Array.ConvertAll(Chances, chance => Sample.Quantile(sorted, 1 - chance)));
    }

    /// <summary>A Pareto tail above the sample's top tenth. Errors come in runs, so its shape is held toward the exponential.</summary>
    public static TailTable Pareto(ReadOnlySpan<double> values)
    {
        var fitted = new TailedDistribution(values, tailShare: 0.1, priorCount: 3000);
        return new TailTable(Array.ConvertAll(Chances, chance => fitted.Quantile(1 - chance)));
    }

    /// <exception cref="InputException">It is outside the table.</exception>
    public static double CheckLevel(double level) =>
        level is >= LowestLevel and <= HighestLevel ? level : throw new InputException($"the risk level must be from {LowestLevel} to {HighestLevel}, such as 0.997, not {level}");

    /// <summary>Straight in the logarithm of the chance between the table's entries.</summary>
    public double At(double level)
    {
        int above = Math.Clamp(Array.FindIndex(Chances, chance => chance <= (1 - level) * (1 + 1e-9)), 1, Chances.Length - 1);
        return double.Lerp(Quantiles[above - 1], Quantiles[above], Math.Log((1 - level) / Chances[above - 1]) / Math.Log(Chances[above] / Chances[above - 1]));
    }
}
