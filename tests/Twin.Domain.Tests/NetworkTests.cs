namespace Twin.Domain.Tests;

public class NetworkTests
{
    private static readonly Node Gsp = new("gsp", NodeKind.Gsp, null, "GSP");
    private static readonly Node Primary = new("primary", NodeKind.Primary, "gsp", "Primary") { WeatherSite = "site" };
    private static readonly Node Farm = new("farm", NodeKind.Generator, "primary", "Farm") { CapacityMw = 5 };

    [Fact]
    public void A_duplicate_is_refused_by_name() => Assert.Contains("'primary' is a duplicate", Refusal(Gsp, Primary, Primary));

    [Fact]
    public void An_orphan_is_refused_with_its_parent() => Assert.Contains("'primary' is an orphan: its parent 'gsp'", Refusal(Primary));

    [Fact]
    public void A_cycle_is_refused_with_its_path() => Assert.Contains("cycle: gsp > primary > gsp", Refusal(Gsp with { Parent = "primary" }, Primary));

    [Fact]
    public void A_node_cannot_be_its_own_parent() => Assert.Contains("cycle: gsp > gsp", Refusal(Gsp with { Parent = "gsp" }));

    [Fact]
    public void A_generator_has_no_children() => Assert.Contains("a generator has no children", Refusal(Gsp, Primary, Farm, new Node("f", NodeKind.Feeder, "farm", "F")));

    [Fact]
    public void An_unmetered_generator_needs_a_capacity() => Assert.Contains("needs a capacity", Refusal(Gsp, Primary, Farm with { CapacityMw = null }));

    [Fact]
    public void A_chain_deeper_than_the_limit_is_refused() =>
        Assert.Contains("levels deep", Refusal([.. Enumerable.Range(0, 5000).Select(i => new Node($"n{i}", NodeKind.Feeder, i == 0 ? null : $"n{i - 1}", ""))]));

    [Fact]
    public void A_node_with_children_cannot_be_removed() =>
        Assert.Contains("leave 'farm' an orphan", Assert.ThrowsAny<InputException>(() => new Network([Gsp, Primary, Farm]).Without("primary")).Message);

    [Fact]
    public void Children_come_before_parents() =>
        Assert.Equal(["farm", "primary", "gsp"], new Network([Gsp, Farm, Primary]).LevelsFromBottom.Select(level => level.Single().Id));

    [Fact]
    public void A_weather_site_is_inherited_from_above_and_then_from_below()
    {
        var network = new Network([Gsp, Primary, Farm]);
        Assert.Equal(("site", "site"), (network.WeatherSiteOf("farm"), network.WeatherSiteOf("gsp")));
    }

    [Fact]
    public void A_portfolio_is_not_added_to_the_flow() =>
        Assert.Equal([Primary], new Network([Gsp, Primary, new Node("homes", NodeKind.Portfolio, "gsp", "Homes")]).FedBy("gsp"));

    private static string Refusal(params Node[] nodes) => Assert.ThrowsAny<InputException>(() => new Network(nodes)).Message;
}
