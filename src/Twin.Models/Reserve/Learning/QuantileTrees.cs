namespace Twin.Models;

/// <summary>The hyperparameters that are searched.</summary>
/// <param name="LeafShare">The least share of the rows in a leaf.</param>
internal readonly record struct TreeShape(int Trees, int Leaves, double LeafShare);

/// <summary>LightGBM's regression of one quantile on some features. With no feature it is a constant.</summary>
/// <param name="Usual">Each feature's median in training, which stands in for a missing value.</param>
/// <param name="Model">In LightGBM's text format; null for a constant.</param>
internal sealed record QuantileTrees(ReserveFeature[] Features, TreeShape Shape, double[] Usual, double Offset, string? Model)
{
    private const double HalfLifeDays = 365, Rate = 0.1;

    /// <param name="targets">By row of the columns.</param>
    /// <param name="rows">Those to learn from, in order, none with a missing target. Older ones count for less.</param>
    public static QuantileTrees Fit(double[][] columns, double[] targets, int[] rows, double level, ReserveFeature[] features, TreeShape shape)
    {
        double[] chosen = Array.ConvertAll(rows, row => targets[row]);
        var constant = new QuantileTrees([], shape, [], Sample.Quantile(Sample.Sorted(chosen), level), Model: null);
        if (features.Length == 0)
        {
            return constant;
        }

        QuantileTrees trees = constant with { Features = features, Usual = Array.ConvertAll(features, feature => Sample.RoughMedian(Array.ConvertAll(rows, row => columns[(int)feature][row])) is var median and not double.NaN ? median : 0) };
        return trees with
        {
            Model = LightGbm.Train(
                trees.Matrix(columns, rows), Array.ConvertAll(chosen, target => (float)(target - trees.Offset)), Array.ConvertAll(rows, row => (float)Math.Pow(0.5, (rows[^1] - row) / (HalfLifeDays * HalfHour.PerDay))), shape.Trees,
                $"objective=quantile alpha={level} learning_rate={Rate} num_leaves={shape.Leaves} min_data_in_leaf={Math.Max(40, (int)(shape.LeafShare * rows.Length))} max_bin=48"),
        };
    }

    public double[] Predict(double[][] columns, int[] rows) =>
        Model is null ? Array.ConvertAll(rows, _ => Offset) : Array.ConvertAll(LightGbm.Predict(Model, Matrix(columns, rows), Features.Length, explained: false), value => value + Offset);

    /// <summary>For each row, each feature's SHAP value and then the base value. They add up to the prediction.</summary>
    public double[][] Explain(double[][] columns, int[] rows) =>
        [.. (Model is null ? new double[rows.Length] : LightGbm.Predict(Model, Matrix(columns, rows), Features.Length, explained: true)).Chunk(Features.Length + 1).Select(parts => (double[])[.. parts[..^1], parts[^1] + Offset])];

    private float[] Matrix(double[][] columns, int[] rows)
    {
        var matrix = new float[rows.Length * Features.Length];
        for (int i = 0; i < matrix.Length; i++)
        {
            (int row, int feature) = Math.DivRem(i, Features.Length);
            matrix[i] = (float)(columns[(int)Features[feature]][rows[row]] is var value and not double.NaN ? value : Usual[feature]);
        }

        return matrix;
    }
}
