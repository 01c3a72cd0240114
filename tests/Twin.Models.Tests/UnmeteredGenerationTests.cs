using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class UnmeteredGenerationTests
{
    [Theory]
    [InlineData("solar", 0.385)]
    [InlineData("wind", 0.135)]
    [InlineData("chp", 0.25)]
    public void Half_the_default_load_factor_halves_the_output(string fuel, double loadFactor)
    {
        Series Output(Node node) => Run(Context(node, Today), Series.Empty).Curve();
        Series usual = Output(Generator(fuel, false));
        Assert.True(Sample.MeanAbsolute(usual.Values) > 0.05);
        Assert.Equal(0, MeanMiss(Output(Generator(fuel, false) with { LoadFactor = loadFactor }), time => usual[time] / 2), 1e-6);
    }

    [Fact]
    public void The_three_nearest_metered_wind_farms_are_chosen()
    {
        Node own = Wind("own", 0) with { Metered = false };
        var network = new Network([own, Wind("a", 0.4), Wind("b", -0.1), Wind("c", 0.3), Wind("d", 0.2), Wind("e", 0) with { Metered = false }, Generator("solar", true)]);
        Assert.Equal(["b", "d", "c"], NeighbourWind.Choose(network, own).Select(node => node.Id));
        Assert.Empty(NeighbourWind.Choose(network, network["a"]));
        Assert.Empty(NeighbourWind.Choose(network, Generator("solar", false)));
        Assert.Empty(NeighbourWind.Choose(new Network([own, Wind("far", 2)]), own));
    }

    [Fact]
    public void Without_locations_the_closest_in_the_network_come_first()
    {
        Node Under(string id, string? parent) => Wind(id, 0) with { Parent = parent, Location = null, WeatherSite = null };
        Node own = Under("own", "primary") with { Metered = false };
        var network = new Network(
            [new("bsp", NodeKind.Bsp, null, ""), new("primary", NodeKind.Primary, "bsp", ""), own, Under("cousin", "bsp"), Under("sibling", "primary"), Under("apart", null)]);
        Assert.Equal(["sibling", "cousin"], NeighbourWind.Choose(network, own).Select(node => node.Id));
    }

    [Fact]
    public void Output_follows_the_neighbours_then_the_model_and_is_zero_before_commissioning()
    {
        Node own = Wind("own", 0) with { Metered = false, CapacityMw = 2, Commissioned = Date };
        (Node, MeterHistory)[] neighbours =
        [
            (Wind("a", 0), Meter(new Series(Today - 1, [4, 1, double.NaN, 9]))),
            (Wind("b", 0), new MeterHistory(new Series(Today, [7.5, 5]), Series.Empty, new Series(Today, [10]))),
            (Wind("unbuilt", 0) with { Commissioned = Date.AddDays(1) }, Meter(new Series(Today, [0, 0, 0, 0]))),
        ];
        Assert.Equal([0, 1, 1, 2, 0.3], NeighbourWind.Estimate(own, Series.Constant(HalfHourRange.Of(Today - 1, 5), 0.3), neighbours).Values.ToArray());
    }

    private static Node Wind(string id, double degreesNorth) => Generator("wind", true) with { Id = id, Location = Oxford with { Lat = Oxford.Lat + degreesNorth } };
}
