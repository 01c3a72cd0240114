using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

/// <summary>Whole networks through the backtest: reconciliation, borrowing, and series that say little.</summary>
public class HierarchyTests
{
    private static readonly Network Tree = new([Primary(), Feeder("a", "primary"), Feeder("b", "primary"), Feeder("new", "primary")]);

    [Fact]
    public void A_metered_parent_is_its_children_plus_the_remainder()
    {
        Series a = Demand(1), b = Demand(2), c = Demand(3);
        Dictionary<string, NodeForecast> forecasts = Forecast(3, ("a", a), ("b", b), ("new", c), ("primary", Series.From(All, time => a[time] + b[time] + c[time] + 0.7)));
        NodeForecast parent = forecasts["primary"];

        Assert.InRange(MeanMiss(parent.Remainder, _ => 0.7), 0, 0.05);
        Assert.InRange(MeanMiss(parent.Remainder, time => parent[ForecastModel.Best].NetAt(time) - Tree.FedBy("primary").Sum(child => forecasts[child.Id][ForecastModel.Best].NetAt(time))), 0, 1e-9);
        Assert.InRange(Width(parent) / Width(forecasts["a"]), 1.3, 2.3);
    }

    [Fact]
    public void Reconciliation_leans_to_the_forecast_that_has_missed_less()
    {
        HalfHourRange horizon = Days(0, 10);
        UncertainCurve Curve(double mw, int seed, double size) => new(Series.Constant(horizon, mw), new ErrorSamples(Wander(seed, 0).Within(Days(-56, 0)), Series.Constant(horizon, size)));
        Assert.Equal(10.1, Reconciliation.Combine(Curve(10, 1, 1), Curve(11, 2, 3)).Mw[Today], 0.03);
        Assert.Equal(10.5, Reconciliation.Combine(Curve(10, 1, 1), Curve(11, 1, 1)).Mw[Today], 1e-6);
        Assert.Equal(10.5, Reconciliation.Combine(Curve(10, 1, 0), Curve(11, 2, 0)).Mw[Today], 1e-6);
    }

    [Theory]
    [InlineData(0, 2.5)]
    [InlineData(1, 0.2)]
    [InlineData(14, 0.08)]
    public void A_new_node_borrows_from_its_like_and_says_so(int days, double largestMiss)
    {
        Series own = Demand(3).Map(mw => 1.5 * mw).Within(Days(-days, 0));
        Dictionary<string, NodeForecast> forecasts = Forecast(1, [("a", Demand(1)), ("b", Demand(2)), .. days == 0 ? [] : new[] { ("new", own) }]);
        ForecastCurves curves = forecasts["new"][ForecastModel.Best];

        AssertFallback(forecasts["new"].Provenance, "borrowed");
        Assert.InRange(MeanMiss(curves.Underlying, time => 1.5 * TrueDemand(time)), 0, largestMiss);
        Assert.InRange(Days(1, 2).Times.Average(time => curves.Bands[1][time] <= 1.5 * TrueDemand(time) && 1.5 * TrueDemand(time) <= curves.Bands[7][time] ? 1 : 0), 0.85, 1);
        Assert.Equal(days == 0, forecasts["primary"].Provenance.Fallbacks.Any(label => label.StartsWith("borrowed-below", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(0, 130)]
    [InlineData(2.5, 130)]
    [InlineData(2.5, 15)]
    [InlineData(-1, 1)]
    public void Constant_series_and_short_histories_keep_every_band_finite(double mw, int days)
    {
        Series flat = Series.Constant(Days(-days, 60), mw), brief = Demand(2).Within(new(Today - 3, All.End)), a = Demand(1);
        foreach (Series parent in (Series[])[Series.Constant(Days(-days, 60), 3 * mw), Series.From(flat.Range, time => a[time] + mw)])
        {
            Assert.All(Forecast(4, ("a", a), ("b", flat), ("new", brief), ("primary", parent)).Values.SelectMany(forecast => forecast.Curves.Values), curves =>
                Assert.All(curves.Underlying.Range.Times, time => Assert.True(double.IsFinite(curves.NetAt(time) + curves.Bands[0][time] + curves.Bands[8][time]))));
        }
    }

    private static Dictionary<string, NodeForecast> Forecast(int days, params (string Node, Series Mw)[] readings) => Backtest
        .Run(new Case(Tree, LocalCalendar.England, readings.ToDictionary(node => node.Node, node => Meter(node.Mw)), [new WeatherRun("site", null, null, Weather)]), Date, Date.AddDays(days - 1), default)
        .Last().ToDictionary(issued => issued.Node.Id, issued => issued.Forecast);
}
