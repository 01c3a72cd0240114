namespace Twin.Domain.Tests;

public class DisaggregationTests
{
    private const double None = double.NaN;
    private static readonly HalfHour Noon = HalfHour.Parse("2024-06-01T12:00Z");
    private static readonly HalfHourRange Range = HalfHourRange.Of(Noon, 1);
    private static readonly Node Parent = new("p", NodeKind.Primary, null, "");
    private static readonly Node A = new("a", NodeKind.Feeder, "p", ""), B = new("b", NodeKind.Feeder, "p", "");
    private static readonly Node Farm = new("farm", NodeKind.Generator, "p", "") { Metered = true, CapacityMw = 5 };

    [Fact]
    public void Underlying_demand_is_net_flow_plus_generation()
    {
        Observation point = Observe(meter: -1, (Farm, Export(Farm, reading: 4, modelled: 3)));
        Assert.Equal((-1, 3, 4, Quality.Measured), (point.Net, point.Underlying, point.Generation, point.Flags));
    }

    [Fact]
    public void Modelled_output_stands_in_and_is_marked_provisional()
    {
        Observation point = Observe(meter: -1, (Farm, Export(Farm, reading: None, modelled: 3)));
        Assert.Equal((2, true), (point.Underlying, point.Has(Quality.Provisional)));
    }

    [Fact]
    public void An_unmetered_generator_is_estimated_whatever_is_sent() =>
        Assert.Equal(new Observation(-3, 3, None, Quality.Estimated), Export(Farm with { Metered = false }, reading: 4, modelled: 3));

    [Fact]
    public void A_generator_gives_nothing_before_it_is_commissioned() =>
        Assert.Equal(0, Export(Farm with { Commissioned = new DateOnly(2024, 6, 2) }, reading: None, modelled: 3).Generation);

    [Fact]
    public void A_meter_shows_what_its_children_do_not_explain()
    {
        Observation point = Observe(meter: 10, (A, Load(4)), (B, Load(5)));
        Assert.Equal((10, 1), (point.Net, point.Remainder));
    }

    [Fact]
    public void A_sum_says_when_a_child_is_missing()
    {
        Observation point = Observe(meter: null, (A, Load(4)), (B, Observation.Missing));
        Assert.Equal((4, true), (point.Net, point.Has(Quality.Partial)));
    }

    [Fact]
    public void A_sum_of_no_known_load_is_missing_and_not_minus_its_generation() =>
        Assert.Equal(None, Observe(meter: null, (A, Observation.Missing), (Farm, Export(Farm, 4, 3))).Net);

    [Fact]
    public void A_gap_in_a_meter_is_missing_and_not_the_sum_of_the_children() => Assert.Equal(None, Observe(meter: None, (A, Load(4))).Net);

    [Fact]
    public void Unknown_generation_leaves_underlying_demand_unknown() => Assert.Equal(None, Observe(meter: 2, (Farm, Observation.Missing)).Underlying);

    [Fact]
    public void Transformers_beside_feeders_are_the_meter_and_are_not_counted_twice()
    {
        Node t1 = new("t1", NodeKind.Transformer, "p", ""), t2 = t1 with { Id = "t2" };
        Observation point = Observe(meter: null, (t1, Load(3)), (t2, Load(3.5)), (A, Load(8)), (Farm, Export(Farm, 2, 1)));
        Assert.Equal((6.5, 8.5, 0.5), (point.Net, point.Underlying, point.Remainder));
    }

    private static Observation Load(double mw) => new(mw, 0, None, Quality.Measured);

    private static Observation Export(Node generator, double reading, double modelled) =>
        Disaggregation.ForGenerator(generator, Range, Series.Constant(Range, reading), Series.Constant(Range, modelled))[Noon];

    private static Observation Observe(double? meter, params (Node Node, Observation Point)[] children) => Disaggregation.ForNetworkNode(
        new Network([Parent, .. children.Select(child => child.Node)]),
        Parent,
        Range,
        Series.Constant(Range, meter ?? None),
        meter is null ? null : Noon - 1,
        id => new Observations(Noon, [children.Single(child => child.Node.Id == id).Point]))[Noon];
}
