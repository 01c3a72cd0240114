namespace Twin.Models;

/// <summary>Chooses the features and the shape of one quantile's trees, always scoring on later rows than it learns from.</summary>
/// <param name="rows">In order, none with a missing target.</param>
internal sealed class TreeSearch(double[][] columns, double[] targets, int[] rows, double level)
{
    private const int Bins = 8, MostRows = 3000, MostMisses = 4;
    private const double LeastGain = 0.001;
    private static readonly TreeShape First = new(30, 6, 0.03);

    private readonly int[] searched = Sample.Thinned(rows, Math.Min(MostRows, rows.Length / 2));

    /// <summary>As the report does, it next tries the feature that best explains what the model leaves, and keeps it if the loss falls.</summary>
    public (ReserveFeature[] Features, TreeShape Shape) Run()
    {
        ReserveFeature[] chosen = [];
        (double loss, double[] misses) = Validate(chosen, First);
        List<ReserveFeature> untried = [.. ReserveFeatures.All.Where(_ => LightGbm.IsAvailable)];
        Dictionary<ReserveFeature, int[]> bins = untried.ToDictionary(feature => feature, Binned);
        for (int failures = 0; failures < MostMisses && untried.Count > 0;)
        {
            ReserveFeature next = untried.MaxBy(feature => Explained(bins[feature], misses));
            untried.Remove(next);
            (double tried, double[] left) = Validate([.. chosen, next], First);
            (chosen, loss, misses, failures) = tried < loss * (1 - LeastGain) ? ([.. chosen, next], tried, left, 0) : (chosen, loss, misses, failures + 1);
        }

        // One hyperparameter at a time, up and then down.
        TreeShape best = First;
        foreach (Func<TreeShape, double, TreeShape> vary in chosen.Length == 0 ? [] : (Func<TreeShape, double, TreeShape>[])[
            (shape, by) => shape with { Trees = (int)(shape.Trees * by) }, (shape, by) => shape with { Leaves = (int)(shape.Leaves * by) }, (shape, by) => shape with { LeafShare = shape.LeafShare * by }])
        {
            (best, loss) = ((TreeShape[])[vary(best, 2), vary(best, 0.5)]).Select(shape => (shape, Validate(chosen, shape).Loss)).Prepend((best, loss)).MinBy(tried => tried.Item2);
        }

        return (chosen, best);
    }

    /// <summary>The sum of squares of the misses that lies between the bins: a correlation that need not be straight.</summary>
    private static double Explained(int[] bins, double[] misses)
    {
        double[] sums = new double[Bins + 1], counts = new double[Bins + 1];
        for (int i = 0; i < bins.Length; i++)
        {
            (sums[bins[i]], counts[bins[i]]) = (sums[bins[i]] + misses[i], counts[bins[i]] + 1);
        }

        return sums.Zip(counts, (sum, count) => sum * sum / Math.Max(1, count)).Sum();
    }

    private int[] Binned(ReserveFeature feature)
    {
        double[] values = Array.ConvertAll(searched, row => columns[(int)feature][row]), sorted = Sample.RoughlySorted(values);
        double[] edges = [.. Enumerable.Range(1, Bins - 1).Select(edge => Sample.Quantile(sorted, (double)edge / Bins))];
        return Array.ConvertAll(values, value => double.IsNaN(value) ? Bins : edges.Count(edge => edge < value));
    }

    /// <returns>The loss on the last half, in two steps forward, and the slope of the loss at every row by the later fit.</returns>
    private (double Loss, double[] Misses) Validate(ReserveFeature[] features, TreeShape shape)
    {
        (double loss, double[] predicted) = (0, []);
        foreach ((int from, int to) in ((int, int)[])[(searched.Length / 2, 3 * searched.Length / 4), (3 * searched.Length / 4, searched.Length)])
        {
            var trees = QuantileTrees.Fit(columns, targets, searched[..from], level, features, shape);
            int first = to == searched.Length ? 0 : from;
            predicted = trees.Predict(columns, searched[first..to]);
            loss += Enumerable.Range(from, to - from).Sum(i => Sample.Pinball(targets[searched[i]], predicted[i - first], level));
        }

        return (loss, [.. predicted.Select((quantile, i) => targets[searched[i]] > quantile ? level : level - 1)]);
    }
}
