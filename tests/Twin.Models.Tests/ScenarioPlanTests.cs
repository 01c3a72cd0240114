using MathNet.Numerics.Distributions;
using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class ScenarioPlanTests
{
    private static readonly HalfHourRange Horizon = Days(0, 10);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Transfers_conserve_power_and_leave_the_roots_band_as_it_was(int seed)
    {
        var random = new Random(seed);
        var network = new Network(Enumerable.Range(0, 14).Select(i => new Node($"n{i}", NodeKind.Feeder, i == 0 ? null : $"n{random.Next(Math.Min(i, 4))}", "")));
        Dictionary<string, Basis> bases = network.Nodes.ToDictionary(node => node.Id, _ => Forecast(1 + random.NextDouble(), random.Next(1000)));
        List<ScenarioEvent> events = [];
        for (int trial = 0; trial < 25; trial++)
        {
            var transfer = new ScenarioEvent(EventType.LoadTransfer, $"n{random.Next(14)}", HalfHourRange.Of(Today + random.Next(400), random.Next(1, 200)))
            {
                Targets = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new TransferTarget($"n{random.Next(14)}", 0.01 + (random.NextDouble() / 3.2)))],
            };
            events.AddRange(Record.Exception(() => EventRules.Check(transfer, network, events)) is null ? [transfer] : []);
        }

        Dictionary<string, Delta> totals = Totals(network, bases, [.. events]);
        ForecastCurves root = bases["n0"].With(totals["n0"], network["n0"]);
        Assert.InRange(events.Count, 4, 25);
        Assert.Contains(totals.Values, delta => Sample.MeanAbsolute(delta.Demand.Values) > 0.01);
        Assert.All(Horizon.Times, time => Assert.Equal(0, totals["n0"].NetAt(time), 1e-9));
        Assert.InRange(MeanMiss(root.Bands[7], time => bases["n0"].Bands[7][time]), 0, 1e-9);
    }

    [Fact]
    public void A_whole_transfer_takes_the_uncertainty_with_it()
    {
        var network = new Network([Primary(), Feeder("a", "primary"), Feeder("b", "primary")]);
        Dictionary<string, Basis> bases = new() { ["a"] = Forecast(2, 1), ["b"] = Forecast(3, 2) };
        Dictionary<string, Delta> totals = Totals(network, bases, new ScenarioEvent(EventType.LoadTransfer, "a", Days(1, 2)) { Targets = [new("b", 1)] });
        (ForecastCurves emptied, ForecastCurves loaded, HalfHour time) = (bases["a"].With(totals["a"], network["a"]), bases["b"].With(totals["b"], network["b"]), Today + 60);

        Assert.Equal(0, emptied.Bands[8][time], 1e-6);
        Assert.Equal(5 + (1.645 * 0.1 * Math.Sqrt(2)), loaded.Bands[7][time], 0.015);
    }

    [Fact]
    public void A_battery_keeps_to_its_size_loses_energy_and_lowers_the_peak()
    {
        Series net = Series.From(Days(0, 2), TrueDemand), mw = NewAssets.Battery(new(EventType.Battery, "a", Days(0, 2)) { Mw = 0.5, Mwh = 1 }, net, LocalCalendar.England).Demand;
        double given = -mw.Map(value => Math.Min(0, value)).Total(Days(0, 1)) / 2, taken = mw.Map(value => Math.Max(0, value)).Total(Days(0, 1)) / 2;
        Assert.Equal((1, 0.88), (Math.Round(given, 6), Math.Round(given / taken, 6)));
        Assert.All(mw.Range.Times, time => Assert.InRange(mw[time], -0.5, 0.5));
        Assert.InRange(net.Range.Times.Max(time => net[time]) - net.Range.Times.Max(time => net[time] + mw[time]), 0.1, 0.5);
    }

    [Fact]
    public void A_substation_is_held_to_its_firm_capacity_and_a_lost_transformers_flow_goes_to_the_rest()
    {
        Node Transformer(string id, double mw) => new(id, NodeKind.Transformer, "primary", id) { RatingMw = mw };
        var network = new Network([Primary() with { RatingMw = 40 }, Feeder("a", "primary"), Transformer("t1", 10), Transformer("t2", 10), Transformer("t3", 20)]);
        ScenarioEvent[] events = [new(EventType.TransformerOutage, "t1", Days(1, 2)), new(EventType.LoadStep, "a", Days(0, 2)) { Mw = 12 }];
        Dictionary<string, Delta> totals = Totals(network, new() { ["a"] = Forecast(12, 1), ["t1"] = Forecast(3, 2) }, events);
        Series limit = new Ratings(network, events).LimitOf(network["primary"], Horizon);

        Assert.Equal((20, 30), (limit[Today], limit[Today + 48]));
        Assert.Equal([12, 3, 3, 6, 12, -3, 5, 10], from time in new[] { Today, Today + 48 } from id in (string[])["primary", "t1", "t2", "t3"] select Math.Round(totals[id].NetAt(time), 9));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.13)]
    [InlineData(0.003)]
    public void Risk_and_the_flow_at_a_risk_are_those_of_the_distribution(double risk)
    {
        var outline = Outline.Of(Forecast(-2, 1).With(Delta.None, Feeder()));
        double limit = 2 + Normal.InvCDF(0, 0.1, 1 - risk);
        Assert.Equal(limit, outline.FlowAtRisk(Today, -1, risk), 1e-9);
        Assert.Equal(risk, outline.Risk(Today, limit), 1e-9);
        Assert.Equal(risk, Outline.FromBytes(outline.ToBytes()).Risk(Today, limit), 1e-3);
    }

    [Fact]
    public void The_remedy_passes_over_a_dear_offer_and_one_whose_rebound_overloads()
    {
        HalfHourRange peak = HalfHourRange.Of(Today + 34, 2);
        RemedyOption Offer(string name, double mw, double gbp, double reboundMw = 0) => new(
            new ScenarioEvent(EventType.FlexibilityEvent, name, peak), Delta.OfDemand(new Series(peak.Start, [-mw, -mw, reboundMw])), mw, gbp);
        var constraint = new Constraint(Feeder(), Forecast(4, 1), Delta.OfDemand(Series.Constant(peak, 1.5)), Series.Constant(Horizon, 5), peak, FlowDirection.Import, 0.05);
        RemedyOption[] mix = RemedySearch.Choose(constraint, [[Offer("dear", 1, 900)], [Offer("small", 0.3, 30)], [Offer("part", 0.4, 60), Offer("all", 0.8, 200)], [Offer("rebounds", 1, 10, reboundMw: 4)]]);

        Assert.Equal(0.5 + 0.1645, constraint.NeedMw(Delta.None)[peak.Start], 1e-3);
        Assert.Equal(["small", "part"], mix.Select(option => option.Event.Node));
    }

    /// <summary>A flat demand with a normal error of 0.1 MW.</summary>
    private static Basis Forecast(double mw, int seed) => new(
        Today,
        new Provenance("test", [], default, null, null, null),
        new Delta(Series.Constant(Horizon, mw), Series.Constant(Horizon, 0), new ErrorSamples(Wander(seed, 0).Within(Days(-56, 0)), Series.Constant(Horizon, 0.1)).ToPart(), ErrorPart.None),
        [.. Quantiles.Levels.Select(level => Series.Constant(Horizon, Normal.InvCDF(mw, 0.1, level)))]);

    private static Dictionary<string, Delta> Totals(Network network, Dictionary<string, Basis> bases, params ScenarioEvent[] events) =>
        new ScenarioPlan(network, LocalCalendar.England, events, bases.GetValueOrDefault, _ => []).Totals();
}
