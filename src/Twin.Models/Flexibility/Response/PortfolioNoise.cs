namespace Twin.Models;

/// <summary>How a relative error falls with the number of homes: their own errors average out, and what they share does not.</summary>
/// <param name="Typical">The mean absolute error of a very large portfolio, as a share of its scale.</param>
/// <param name="Crossover">The homes at which the two kinds of error are equal.</param>
internal readonly record struct PortfolioNoise(double Typical, double Crossover)
{
    // The belief that stands where every sample is of one size, and its spread in natural logarithms.
    private const double UsualCrossover = 250, CrossoverSpread = 1.5;

    private const double Least = 1e-4;

    /// <summary>The likeliest under Laplace errors.</summary>
    public static PortfolioNoise Fit(ResponseRow[] rows, double[] errors)
    {
        (int Homes, double Weight, double Error)[] sizes = [.. rows.Zip(errors).GroupBy(
            pair => pair.First.Case.Homes, (homes, pairs) => (homes, pairs.Sum(pair => pair.First.Row.Weight), pairs.Sum(pair => pair.First.Row.Weight * Math.Abs(pair.Second))))];
        double weight = sizes.Sum(size => size.Weight);
        return Enumerable.Range(-28, 57).Select(step =>
        {
            var shape = new PortfolioNoise(1, UsualCrossover * Math.Exp(step / 4.0));
            PortfolioNoise noise = shape with { Typical = Math.Max(Least, sizes.Sum(size => size.Error / shape.Of(size.Homes)) / weight) };
            double misfit = sizes.Sum(size => (size.Weight * Math.Log(noise.Of(size.Homes))) + (size.Error / noise.Of(size.Homes)));
            return (Noise: noise, Loss: (sizes.Length > 1 ? misfit : 0) + (Math.Pow(step / 4.0 / CrossoverSpread, 2) / 2));
        }).MinBy(tried => tried.Loss).Noise;
    }

    public double Of(int homes) => Typical * Math.Sqrt(1 + (Crossover / Math.Max(1, homes)));
}
