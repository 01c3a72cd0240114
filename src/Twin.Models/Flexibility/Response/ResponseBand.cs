namespace Twin.Models;

/// <summary>
/// The distribution of errors about the median, in typical errors. Quantile regressions give a width on each side, and
/// every level is a fixed multiple of its side's width, so that no two can cross.
/// </summary>
internal sealed class ResponseBand(double[] below, double[] above, double[] multiples)
{
    private const double Level = 0.9, LeastWidth = 0.3, TailShare = 0.05, TailPrior = 200;

    // A normal's multiples count as this many independent readings.
    private const double NormalPrior = 30;

    private static readonly double[] Scores = [.. Enumerable.Range(-32, 65).Select(step => step / 8.0)];

    private static readonly CoefficientPrior[] Priors = [new(100), .. Enumerable.Repeat(new CoefficientPrior(0.4), ResponseFeatures.SpreadCount - 1)];

    /// <summary>The normal score at which the multiple is about 1.</summary>
    public static double WidthScore { get; } = NormalScores.Of(Level);

    /// <param name="errors">With the features of <see cref="ResponseFeatures.FillSpread"/>.</param>
    public static ResponseBand Fit(QuantileRow[] errors)
    {
        double[] below = QuantileRegression.Fit([.. errors.Select(row => row with { Target = -row.Target })], Level, Priors), above = QuantileRegression.Fit(errors, Level, Priors);
        var seen = new TailedDistribution([.. errors.Select(row => row.Target / Math.Max(LeastWidth, row.Fitted(row.Target < 0 ? below : above)))], TailShare, TailPrior);
        double readings = errors.Sum(row => row.Weight), trust = readings / (readings + NormalPrior), middle = seen.Quantile(0.5);
        return new ResponseBand(below, above, Array.ConvertAll(Scores, score =>
            (trust * (seen.Quantile(MathNet.Numerics.Distributions.Normal.CDF(0, 1, score)) - middle)) + ((1 - trust) * score / WidthScore)));
    }

    public static ResponseBand Read(BinaryReader reader) => new(reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>());

    public void Write(BinaryWriter writer) => Array.ForEach([below, above, multiples], values => writer.WriteArray<double>(values));

    /// <summary>Negative below the median, and never falling as the level rises.</summary>
    public double Multiple(double level) =>
        NormalScores.Locate(Scores, NormalScores.Of(level)) is var (at, share) ? NormalScores.Between(multiples[at], multiples[at + 1], share) : 0;

    public (double Below, double Above) Widths(Span<double> features) => (
        Math.Max(LeastWidth, VectorKernels.Dot(ref features[0], ref below[0], below.Length)),
        Math.Max(LeastWidth, VectorKernels.Dot(ref features[0], ref above[0], above.Length)));
}
