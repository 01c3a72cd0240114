namespace Twin.Models.Tests;

public sealed class QuantileStatisticsTests
{
    private static readonly HalfHourRange Range = HalfHourRange.Of(new HalfHour(1000), 5);
    private static readonly double[] Levels = [0.003, 0.05, 0.3, 0.5, 0.95, 0.997];

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Quantile_regression_follows_a_widening_line_despite_repeated_and_empty_columns(double level)
    {
        var random = new Random(1);
        QuantileRow[] rows = [.. Enumerable.Range(0, 5000).Select(_ => random.NextDouble()).Select(x => QuantileRow.Of([1, x, x, 0], 1 + ((1 + (2 * x)) * random.NextDouble()), 1))];
        double[] fitted = QuantileRegression.Fit(rows, level, [.. Enumerable.Repeat(new CoefficientPrior(100), 4)]);
        Assert.Equal(1 + level, fitted[0], 0.05);
        Assert.Equal(2 * level, fitted[1] + fitted[2], 0.1);
        Assert.Equal(0, fitted[3]);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(10, 0.5)]
    [InlineData(10, 1)]
    [InlineData(500, 0.1)]
    public void Normal_parts_sum_to_the_normal_that_theory_gives(int count, double correlation)
    {
        double[] deviations = [.. Enumerable.Range(0, count).Select(i => 1.0 + (i % 7))];
        double deviation = Math.Sqrt((correlation * Math.Pow(deviations.Sum(), 2)) + ((1 - correlation) * deviations.Sum(one => one * one)));
        Series[] sum = GaussianCopula.Sum([.. deviations.Select(one => Part([0.25, 0.75], level => 3 + (one * NormalScores.Of(level))))], [0.25, 0.75], Levels, correlation);
        Assert.All(Levels.Zip(sum), pair => Assert.Equal((3 * count) + (deviation * NormalScores.Of(pair.First)), pair.Second.Values[4], 0.01 * deviation));
    }

    [Fact]
    public void Independent_exponential_parts_sum_to_a_gamma()
    {
        double[] fine = [0.001, 0.01, .. ResponseModel.Ventiles, 0.99, 0.999];
        Series[] part = Part(fine, level => -Math.Log(1 - level)), sum = GaussianCopula.Sum([part, part, part], fine, Levels, 0);
        Assert.All(Levels.Zip(sum), pair => Assert.Equal(1, pair.Second.Values[0] / MathNet.Numerics.Distributions.Gamma.InvCDF(3, 1, pair.First), 0.1));
        Assert.All(sum.Zip(GaussianCopula.Sum([part, part, part], fine, Levels, 0)), pair => Assert.True(pair.First.SameAs(pair.Second)));
    }

    [Fact]
    public void One_part_comes_back_exactly_and_a_missing_one_adds_nothing()
    {
        Series[] part = Part(Levels, Math.Exp), missing = Part(Levels, _ => double.NaN);
        Assert.All(part.Zip(GaussianCopula.Sum([part, missing], Levels, Levels, 0.3)), pair => Assert.True(pair.First.SameAs(pair.Second)));
        Assert.All(GaussianCopula.Sum([], Levels, Levels, 0.3), sum => Assert.Equal(0, sum.Length));
    }

    [Fact]
    public void A_sum_never_crosses_even_where_its_parts_do()
    {
        var random = new Random(2);
        Series[] sum = GaussianCopula.Sum([.. Enumerable.Range(0, 6).Select(_ => Part(Levels, _ => random.Next(3)))], Levels, ResponseModel.Ventiles, 0.4);
        Assert.All(Range.Times, time => Assert.Equal(sum.Select(level => level[time]).Order(), sum.Select(level => level[time])));
    }

    private static Series[] Part(double[] levels, Func<double, double> quantile) => [.. levels.Select(level => Series.From(Range, _ => quantile(level)))];
}
