using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class ComposerTests
{
    private static readonly Network Tree = new(
        [new Node("bsp", NodeKind.Bsp, null, "BSP"), Primary() with { Parent = "bsp" }, Feeder("a", "primary"), Feeder("b", "primary"), Generator("wind", true, "primary")]);

    private static readonly SharedForecast A = Leaf("a", Demand(1)), B = Leaf("b", Demand(2)), Wind = Leaf("wind", WindExport());

    [Fact]
    public void A_node_without_a_model_is_exactly_the_sum_of_its_children()
    {
        NodeForecast sum = Compose("primary", ("a", A), ("b", B), ("wind", Wind))!.ToForecast();
        Assert.Equal("sum", sum.Provenance.Method);
        Assert.Empty(sum.Provenance.Fallbacks);
        foreach ((ForecastModel model, ForecastCurves curves) in sum.Curves)
        {
            Assert.True(curves.Underlying.SameAs(Series.From(sum.Range, time => A.Flows[model].Demand!.Mw[time] + B.Flows[model].Demand!.Mw[time])));
            Assert.True(curves.Generation.SameAs(Wind.ToForecast()[model].Generation));
            Assert.True(curves.Bands[4].SameAs(Series.From(sum.Range, curves.NetAt)));
        }
    }

    [Fact]
    public void A_node_with_a_model_takes_only_generation_from_its_children()
    {
        OwnForecast own = Own("primary", Demand(3), Today);
        SharedForecast shared = ForecastComposer.Compose(Tree, Tree["primary"], Today, own, id => id == "wind" ? Wind : null)!;
        Assert.True(shared.ToForecast()[ForecastModel.Optimised].Underlying.SameAs(own[ForecastModel.Optimised].Mw));
        Assert.True(shared.ToForecast()[ForecastModel.Optimised].Generation.SameAs(Wind.ToForecast()[ForecastModel.Optimised].Generation));
        Assert.Empty(shared.Provenance.Fallbacks);
        Assert.True(Width(shared) > Width(ForecastComposer.Compose(Tree, Tree["primary"], Today, own, _ => null)!));
    }

    [Fact]
    public void A_parents_band_reflects_how_its_children_move_together()
    {
        Series demand = Demand(1);
        SharedForecast opposite = Leaf("b", Series.From(All, time => (2 * TrueDemand(time)) - demand[time]));
        double RelativeWidth(SharedForecast other) => Width(Compose("primary", ("a", A), ("b", other))!) / Width(A);
        Assert.InRange(RelativeWidth(A), 1.99, 2.01);
        Assert.InRange(RelativeWidth(B), 1.2, 1.65);
        Assert.InRange(RelativeWidth(opposite), 0, 0.6);
    }

    [Fact]
    public void A_child_without_a_forecast_is_named_all_the_way_up()
    {
        SharedForecast top = Compose("bsp", ("primary", Compose("primary", ("a", A))!))!;
        Assert.Equal(["partial: no forecast for b", "partial: no generation forecast for wind"], top.Provenance.Fallbacks);
    }

    [Fact]
    public void With_nothing_to_sum_there_is_no_forecast()
    {
        Assert.Null(Compose("primary"));
        Assert.Null(Compose("primary", ("a", Leaf("a", Demand(), Today.PlusDays(-10)))));
    }

    [Fact]
    public void An_older_forecast_is_labelled_and_its_last_day_repeated()
    {
        SharedForecast older = Leaf("a", Demand(), Today - 50);
        NodeForecast sum = Compose("primary", ("a", older))!.ToForecast();
        Series underlying = sum[ForecastModel.Optimised].Underlying, source = older.ToForecast()[ForecastModel.Optimised].Underlying;
        Assert.Equal(source[Today], underlying[Today]);
        Assert.Equal(source[sum.Range.End - 97], underlying[sum.Range.End - 1]);
        Assert.Equal(NodeForecast.Horizon, sum[ForecastModel.Optimised].Bands[0].CountKnown());
        AssertFallback(sum.Provenance, "older");
    }

    [Fact]
    public void Stored_forecasts_compose_like_those_in_memory()
    {
        static SharedForecast Stored(SharedForecast shared) => SharedForecast.FromBytes(shared.ToBytes());
        SharedForecast kept = Compose("primary", ("a", A), ("wind", Wind))!, stored = Compose("primary", ("a", Stored(A)), ("wind", Stored(Wind)))!;
        Assert.Equal(Compose("bsp", ("primary", kept))!.ToBytes(), Compose("bsp", ("primary", Stored(stored)))!.ToBytes());
        Assert.InRange(kept.ToBytes().Length, 1, 140_000);
    }

    private static OwnForecast Own(string id, Series readings, HalfHour issued) =>
        Run(new ForecastContext(Tree, Tree[id], LocalCalendar.England, Observed, issued), readings).Forecast!;

    private static SharedForecast Leaf(string id, Series readings, HalfHour? issued = null) =>
        ForecastComposer.Compose(Tree, Tree[id], issued ?? Today, Own(id, readings, issued ?? Today), _ => null)!;

    private static SharedForecast? Compose(string id, params (string Id, SharedForecast Forecast)[] children) =>
        ForecastComposer.Compose(Tree, Tree[id], Today, null, children.ToDictionary().GetValueOrDefault);

    private static double Width(SharedForecast shared) => Synthetic.Width(shared.ToForecast());
}
