using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>The distribution of a sum whose parts are known only by their own quantiles, with one correlation between every pair.</summary>
internal static class GaussianCopula
{
    /// <summary>Deterministic, and never crossing. Where at most one part is uncertain, or the correlation is 1, the quantiles simply add.</summary>
    /// <param name="parts">Each has a series for each of <paramref name="partLevels"/>. Where one of those is missing, the part counts as 0.</param>
    /// <param name="partLevels">At least two, rising. Beyond them a part's tails go on as a normal's would.</param>
    /// <param name="correlation">From 0 to 1.</param>
    /// <returns>A series for each level, over all the time that the parts cover.</returns>
    public static Series[] Sum(IReadOnlyList<Series[]> parts, IReadOnlyList<double> partLevels, IReadOnlyList<double> levels, double correlation)
    {
        double[] knots = [.. partLevels.Select(NormalScores.Of)];
        if (knots.Length < 2 || knots.Zip(knots.Skip(1)).Any(pair => pair.First >= pair.Second) || parts.Any(part => part.Length != knots.Length) || correlation is not (>= 0 and <= 1))
        {
            throw new ArgumentException("each part needs a series for each of two or more rising levels, and the correlation must be from 0 to 1");
        }

        HalfHourRange range = parts.SelectMany(part => part).Aggregate(default(HalfHourRange), (all, series) => all.Cover(series.Range));
        double[][][] tables = [.. parts.Select(part => Table(part, range))];
        double[][] sums = [.. levels.Select(level => Added(tables, NormalScores.Locate(knots, NormalScores.Of(level)), range.Length))];
        int[] joint = [.. Enumerable.Range(0, range.Length).Where(at => correlation < 1 && tables.Count(table => table[^1][at] > table[0][at]) > 1)];
        if (joint.Length > 0)
        {
            double[][] totals = Draw(tables, knots, correlation, range.Length);
            var drawn = new double[CopulaDraws.Count];
            foreach (int at in joint)
            {
                for (int draw = 0; draw < drawn.Length; draw++)
                {
                    drawn[draw] = totals[draw][at];
                }

                double[] quantiles = CopulaDraws.Quantiles(drawn, levels);
                for (int level = 0; level < sums.Length; level++)
                {
                    sums[level][at] = quantiles[level];
                }
            }
        }

        return [.. sums.Select(sum => new Series(range.Start, sum))];
    }

    /// <summary>By level and time, with any crossing sorted out.</summary>
    private static double[][] Table(Series[] part, HalfHourRange range)
    {
        double[][] table = [.. part.Select(_ => new double[range.Length])];
        var column = new double[part.Length];
        for (int at = 0; at < range.Length; at++)
        {
            for (int level = 0; level < column.Length; level++)
            {
                column[level] = part[level][range.Start + at];
            }

            // A missing value sorts first.
            Array.Sort(column);
            for (int level = 0; level < column.Length && !double.IsNaN(column[0]); level++)
            {
                table[level][at] = column[level];
            }
        }

        return table;
    }

    private static double[] Added(double[][][] tables, (int Below, double Share) place, int length)
    {
        var sum = new double[length];
        foreach (double[][] table in tables)
        {
            for (int at = 0; at < length; at++)
            {
                sum[at] += NormalScores.Between(table[place.Below][at], table[place.Below + 1][at], place.Share);
            }
        }

        return sum;
    }

    /// <summary>The sum by draw and time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Draw(double[][][] tables, double[] knots, double correlation, int length)
    {
        double[][] scores = CopulaDraws.Scores([.. tables.Select(table => table[^1].Zip(table[0], (high, low) => high - low).Sum())], correlation);
        double[][] totals = [.. Enumerable.Range(0, CopulaDraws.Count).Select(_ => new double[length])];
        for (int part = 0; part < tables.Length; part++)
        {
            for (int draw = 0; draw < totals.Length; draw++)
            {
                (int below, double share) = NormalScores.Locate(knots, scores[part][draw]);
                (double[] total, double[] low, double[] high, int at) = (totals[draw], tables[part][below], tables[part][below + 1], 0);
                for (; at + Vector<double>.Count <= length; at += Vector<double>.Count)
                {
                    (new Vector<double>(total, at) + (((1 - share) * new Vector<double>(low, at)) + (share * new Vector<double>(high, at)))).CopyTo(total, at);
                }

                for (; at < length; at++)
                {
                    total[at] += ((1 - share) * low[at]) + (share * high[at]);
                }
            }
        }

        return totals;
    }
}
