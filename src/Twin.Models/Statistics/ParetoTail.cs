namespace Twin.Models;

/// <summary>The generalised Pareto distribution of the excess over a threshold.</summary>
/// <param name="Shape">0 is exponential; above it the tail is heavier, and below it has an end.</param>
internal readonly record struct ParetoTail(double Scale, double Shape)
{
    private const double LeastShape = -0.5, MostShape = 0.5;

    /// <summary>By probability-weighted moments (Hosking and Wallis), keeping the mean excess.</summary>
    /// <param name="excesses">In rising order, none negative.</param>
    /// <param name="priorCount">How many excesses the belief in an exponential tail is worth.</param>
    public static ParetoTail Fit(ReadOnlySpan<double> excesses, double priorCount = 0)
    {
        double mean = 0, weighted = 0;
        for (int i = 0; i < excesses.Length; i++)
        {
            mean += excesses[i] / excesses.Length;
            weighted += excesses[i] * (1 - ((i + 0.65) / excesses.Length)) / excesses.Length;
        }

        double shape = mean > 2 * weighted ? Math.Clamp(2 - (mean / (mean - (2 * weighted))), LeastShape, MostShape) * excesses.Length / (excesses.Length + priorCount) : 0;
        return new ParetoTail(mean * (1 - shape), shape);
    }

    /// <summary>The excess that is passed with this chance.</summary>
    public double Excess(double chance) => Math.Abs(Shape) < 1e-9 ? -Scale * Math.Log(chance) : Scale * (Math.Pow(chance, -Shape) - 1) / Shape;
}
