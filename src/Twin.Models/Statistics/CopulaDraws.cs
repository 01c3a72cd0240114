using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>
/// A fixed, weighted sample of equally correlated normal scores. The one direction that decides most of a sum is laid
/// out evenly, and wide so as to reach the tails; only what is left over is shuffled. So few draws are enough.
/// </summary>
internal static class CopulaDraws
{
    public const int Count = 1024;

    private const double Widening = 1.5;

    private static readonly double[] Even = [.. Enumerable.Range(0, Count).Select(draw => NormalScores.Of((draw + 0.5) / Count))];
    private static readonly double[] Weights = Normalised([.. Even.Select(score => Math.Exp((1 - (Widening * Widening)) * score * score / 2))]);

    /// <summary>By part and draw.</summary>
    /// <param name="widths">How much each part matters to the sum. None is negative, and some are above zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Scores(double[] widths, double correlation)
    {
        var random = new Random(1);
        double[] shares = Normalised(widths), common = Shuffled(random), along = new double[Count];
        double[][] scores = [.. shares.Select(_ => Shuffled(random))];
        (double shared, double own) = (Math.Sqrt(correlation), Math.Sqrt(1 - correlation));
        double deviation = Math.Sqrt(correlation + ((1 - correlation) * shares.Sum(share => share * share)));
        for (int part = 0; part < scores.Length; part++)
        {
            for (int draw = 0; draw < Count; draw++)
            {
                scores[part][draw] = (shared * common[draw]) + (own * scores[part][draw]);
                along[draw] += shares[part] * scores[part][draw] / deviation;
            }
        }

        for (int part = 0; part < scores.Length; part++)
        {
            double loading = (correlation + ((1 - correlation) * shares[part])) / deviation;
            for (int draw = 0; draw < Count; draw++)
            {
                scores[part][draw] += loading * ((Widening * Even[draw]) - along[draw]);
            }
        }

        return scores;
    }

    /// <param name="values">One for each draw. They are sorted in place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Quantiles(double[] values, IReadOnlyList<double> levels)
    {
        double[] chances = [.. Weights];
        Array.Sort(values, chances);
        double before = 0;
        for (int draw = 0; draw < Count; draw++)
        {
            (chances[draw], before) = (before + (chances[draw] / 2), before + chances[draw]);
        }

        return [.. levels.Select(level => NormalScores.Locate(chances, level)).Select(at => NormalScores.Between(values[at.Below], values[at.Below + 1], Math.Clamp(at.Share, 0, 1)))];
    }

    /// <summary>Neighbouring draws are opposites, so that their errors cancel.</summary>
    private static double[] Shuffled(Random random)
    {
        double[] scores = [.. Even];
        random.Shuffle(scores);
        for (int draw = 0; draw < Count; draw += 2)
        {
            scores[draw + 1] = -scores[draw];
        }

        return scores;
    }

    private static double[] Normalised(double[] values) => values.Sum() is var total ? Array.ConvertAll(values, value => value / total) : [];
}
