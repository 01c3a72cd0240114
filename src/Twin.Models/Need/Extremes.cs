namespace Twin.Models;

/// <summary>An estimate with its 90% confidence interval, if there is one.</summary>
internal sealed record Rare(double Value, double? Low = null, double? High = null);

/// <summary>Draws of whole months, observed and of weather, with replacement. Days that share either are not independent.</summary>
internal sealed class MonthBootstrap
{
    private const int Replicates = 100, LeastMonths = 6;

    /// <param name="months">Each day's observed month and weather month, numbered in any way.</param>
    public MonthBootstrap(IReadOnlyList<(int Observed, int Weather)> months)
    {
        var random = new Random(1);
        Dictionary<(int, int), int> cells = months.Distinct().Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        CellOfDay = [.. months.Select(month => cells[month])];
        int[] observed = [.. months.Select(month => month.Observed).Distinct()], weather = [.. months.Select(month => month.Weather).Distinct()];
        Dictionary<int, int> Draw(int[] from) => random.GetItems(from, from.Length).CountBy(month => month).ToDictionary();
        Weights = [.. Enumerable.Range(0, observed.Length < LeastMonths ? 0 : Replicates).Select(_ => (Draw(observed), Draw(weather)))
            .Select(drawn => cells.Keys.Select(cell => drawn.Item1.GetValueOrDefault(cell.Item1) * drawn.Item2.GetValueOrDefault(cell.Item2)).ToArray())];
    }

    public int[] CellOfDay { get; }

    /// <summary>By replicate and then by cell: how many times its days were drawn.</summary>
    public int[][] Weights { get; }
}

/// <summary>Quantiles beyond 5% and 95%, from generalised Pareto tails.</summary>
internal static class Extremes
{
    public const double TailChance = 0.05, DaysAYear = 365.25;

    public const int LeastExcesses = 10;

    /// <summary>The value passed with each chance. Null where the tail has under ten values.</summary>
    /// <param name="sorted">Rising.</param>
    /// <param name="cells">Each value's cell in the bootstrap.</param>
    public static Rare?[] Upper(double[] sorted, double[] chances, double ceiling, MonthBootstrap? bootstrap = null, int[]? cells = null)
    {
        int count = (int)(TailChance * sorted.Length);
        if (count < LeastExcesses)
        {
            return new Rare?[chances.Length];
        }

        double[] Beyond(Span<double> top, double threshold)
        {
            foreach (ref double value in top)
            {
                value -= threshold;
            }

            ParetoTail tail = ParetoTail.Fit(top, priorCount: LeastExcesses);
            return [.. chances.Select(chance => Math.Min(ceiling, threshold + tail.Excess(chance / TailChance)))];
        }

        double[] estimates = Beyond(sorted.AsSpan(^count).ToArray(), Sample.Quantile(sorted, 1 - TailChance));
        Dictionary<int, int> sizes = (cells ?? []).CountBy(cell => cell).ToDictionary();
        List<double[]> replicates = [];
        List<double> drawn = [];
        foreach (int[] weights in bootstrap?.Weights ?? [])
        {
            drawn.Clear();
            int wanted = (int)(TailChance * sizes.Sum(cell => (long)cell.Value * weights[cell.Key])), at = sorted.Length - 1;
            for (; drawn.Count < wanted && at > 0; at--)
            {
                for (int copy = 0; copy < weights[cells![at]]; copy++)
                {
                    drawn.Add(sorted[at]);
                }
            }

            drawn.Reverse();
            replicates.Add(Beyond(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(drawn), sorted[at]));
        }

        return [.. estimates.Select((estimate, i) => replicates.Select(replicate => replicate[i]).Order().ToArray() is [_, ..] spread
            ? new Rare(estimate, Math.Min(estimate, Sample.Quantile(spread, 0.05)), Math.Max(estimate, Sample.Quantile(spread, 0.95)))
            : new Rare(estimate))];
    }

    /// <summary>The value undercut with this chance.</summary>
    public static double? Lower(double[] sorted, double chance, double floor) => -Upper([.. Enumerable.Reverse(sorted).Select(value => -value)], [chance], -floor)[0]?.Value;
}
