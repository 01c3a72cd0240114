using MathNet.Numerics.Distributions;

namespace Twin.Models;

/// <summary>Quantiles are interpolated against the standard normal's, on which a normal distribution is a straight line.</summary>
internal static class NormalScores
{
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public static double Of(double level) => level is > 0 and < 1 ? Normal.InvCDF(0, 1, level) : throw new ArgumentOutOfRangeException(nameof(level), level, "a level lies between 0 and 1");

    /// <summary>The knot below the score and the share of the way to the next. Beyond the ends the share leaves 0 to 1.</summary>
    /// <param name="knots">At least two scores, rising.</param>
    public static (int Below, double Share) Locate(double[] knots, double score)
    {
        int found = Array.BinarySearch(knots, score), below = Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Length - 2);
        return (below, (score - knots[below]) / (knots[below + 1] - knots[below]));
    }

    /// <summary>Exact at both ends, and never falling as the share rises.</summary>
    public static double Between(double low, double high, double share) =>
        share < 1 ? Math.Min(high, low + (share * (high - low))) : high + ((share - 1) * (high - low));
}
