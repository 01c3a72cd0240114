using MathNet.Numerics.Distributions;

namespace Twin.Models.Tests;

public class GamTests
{
    private const int Rows = 4000;
    private static readonly Term Curve = new("curve", SplineBasis.Open(0, 0, 1, 25));

    private readonly Random random = new(1);
    private readonly double[][] columns;

    public GamTests() => columns = [Column(_ => random.NextDouble()), Column(_ => random.NextDouble()), Column(_ => random.Next(2))];

    [Fact]
    public void A_surface_and_curves_by_factor_are_recovered()
    {
        double[] truth = Column(i => (columns[0][i] * columns[0][i] * double.SinPi(2 * columns[1][i])) + (columns[2][i] * double.CosPi(4 * columns[1][i])));
        Term[] terms = [new("surface", SplineBasis.Open(0, 0, 1, 6), SplineBasis.Cyclic(1, 1, 8)), new("by factor", SplineBasis.Cyclic(1, 1, 16)) { Factor = 2, Levels = 2 }];
        Assert.InRange(Miss(GamFitter.Fit(terms, columns, Noisy(truth)), truth), 0, 0.025);
    }

    [Fact]
    public void Smoothness_follows_the_data_term_by_term()
    {
        double[] truth = Column(i => double.SinPi(8 * columns[0][i]) + columns[1][i]);
        IReadOnlyList<TermDescription> fitted = GamFitter.Fit([Curve, new("line", SplineBasis.Open(1, 0, 1, 25))], columns, Noisy(truth)).Describe();
        Assert.InRange(fitted[0].EffectiveDegrees, 18, 25);
        Assert.InRange(fitted[1].EffectiveDegrees, 1, 5);
    }

    [Fact]
    public void Redundancy_keeps_a_slow_term_from_following_correlated_noise()
    {
        double[] noise = Synthetic.Wander(1, 0.95).Values[..Rows].ToArray();
        double Degrees(double redundancy) =>
            GamFitter.Fit([new("level", SplineBasis.Level(0, 0, Rows, 40)) { Redundancy = redundancy }], [Column(i => i)], noise).Describe()[0].EffectiveDegrees;
        Assert.InRange(Degrees(1), 30, 40);
        Assert.InRange(Degrees(48), 0, 10);
    }

    [Fact]
    public void A_cyclic_curve_joins_its_ends()
    {
        Gam gam = GamFitter.Fit([new("cycle", SplineBasis.Cyclic(0, 1, 10))], columns, Noisy(columns[0]));
        double[] ends = gam.Predict([[0, 1 - 1e-9]], 2);
        Assert.Equal(ends[0], ends[1], 1e-6);
    }

    [Fact]
    public void Beyond_its_data_a_curve_goes_on_straight_and_then_flat()
    {
        double[] beyond = GamFitter.Fit([Curve], columns, Column(i => 10 * columns[0][i])).Predict([[1.1, 1.2, 1000, -1000]], 4);
        Assert.Equal([11.0, 12, 12, -2], beyond, (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void Robust_passes_resist_dropouts()
    {
        double[] truth = Column(i => 10 + columns[0][i]), response = Noisy(truth);
        Array.Clear(response, 0, Rows / 20);
        Assert.InRange(Miss(GamFitter.Fit([Curve], columns, response), truth), 0.4, 1);
        Assert.InRange(Miss(GamFitter.Fit([Curve], columns, response, robustPasses: 2), truth), 0, 0.05);
    }

    [Fact]
    public void A_constant_response_with_gaps_is_fitted_exactly()
    {
        double[] response = Column(i => i % 2 == 0 ? 3 : double.NaN);
        Assert.Equal(0, Miss(GamFitter.Fit([Curve], columns, response, robustPasses: 2), Column(_ => 3)));
    }

    private static double[] Column(Func<int, double> valueAt) => [.. Enumerable.Range(0, Rows).Select(valueAt)];

    private double[] Noisy(double[] truth) => Column(i => truth[i] + Normal.Sample(random, 0, 0.2));

    private double Miss(Gam gam, double[] truth) => gam.Predict(columns, Rows).Zip(truth, (a, b) => Math.Abs(a - b)).Average();
}
