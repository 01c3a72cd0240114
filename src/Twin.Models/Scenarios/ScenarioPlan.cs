using MathNet.Numerics.Distributions;

namespace Twin.Models;

/// <summary>
/// Turns events into effects at the nodes that they touch. Weather comes first, then changes to assets and loads in the order
/// given, then transfers, and last batteries. Each sees what came before it.
/// </summary>
internal sealed class ScenarioPlan
{
    private readonly Network network;
    private readonly Func<string, Basis?> basisOf;
    private readonly Dictionary<string, Delta> own = [], local = [], below;

    /// <param name="basisOf">Null where a node has no forecast. It is asked for <see cref="NodesToRead"/>, and for generators whose weather changes.</param>
    /// <param name="prepared">The effects of those events that need a model or the weather.</param>
    public ScenarioPlan(Network network, LocalCalendar calendar, IReadOnlyList<ScenarioEvent> events, Func<string, Basis?> basisOf, Func<ScenarioEvent, IEnumerable<Effect>> prepared)
    {
        (this.network, this.basisOf) = (network, basisOf);
        var ratings = new Ratings(network, events);
        below = NodesToRead(events).ToDictionary(id => id, _ => Delta.None);
        Dictionary<string, Delta> ofSubstations = [];
        foreach (ScenarioEvent change in events.OrderBy(Stage))
        {
            foreach ((string node, Delta delta, bool staysThere) in (Effect[])[.. NeedsPreparing(change) ? prepared(change).Select(NotBelowZero) : EffectsOf(change, ratings, calendar)])
            {
                AddTo(staysThere ? local : own, node, delta, wanted: true);
                foreach (string above in staysThere ? [node] : network.FlowPath(node).Select(one => one.Id))
                {
                    AddTo(below, above, delta, below.ContainsKey(above));
                    AddTo(ofSubstations, above, delta, network.InfeedsOf(above).Count > 0);
                }
            }
        }

        foreach (string substation in ofSubstations.Keys.Union(events.Where(change => network.IsInfeed(network[change.Node])).Select(change => network[change.Node].Parent!)))
        {
            ShareAmongInfeeds(network.InfeedsOf(substation), ofSubstations.GetValueOrDefault(substation, Delta.None), ratings, events);
        }
    }

    /// <summary>What starts at each node. A node's whole change is the sum of these over its <see cref="Network.FlowPath"/>s from below.</summary>
    public IReadOnlyDictionary<string, Delta> Own => own;

    /// <summary>What a node has besides, and does not pass up: the uncertainty that a transfer moves, which the nodes above both of its ends do not feel.</summary>
    public IReadOnlyDictionary<string, Delta> Local => local;

    /// <summary>The nodes whose forecasts the events read.</summary>
    public static IEnumerable<string> NodesToRead(IEnumerable<ScenarioEvent> events) => events.Select(change => change.Node).Distinct();

    public static bool NeedsPreparing(ScenarioEvent change) =>
        change.Type is EventType.WeatherChange or EventType.FlexibilityEvent or EventType.NewConnection or EventType.SolarUptake or EventType.EvUptake or EventType.HeatPumpUptake;

    /// <summary>Each touched node's whole change.</summary>
    public Dictionary<string, Delta> Totals()
    {
        Dictionary<string, Delta> totals = new(local);
        foreach ((string above, Delta delta) in from effect in own from node in network.FlowPath(effect.Key) select (node.Id, effect.Value))
        {
            AddTo(totals, above, delta, wanted: true);
        }

        return totals;
    }

    private static int Stage(ScenarioEvent change) => change.Type switch { EventType.WeatherChange => 0, EventType.LoadTransfer or EventType.TransformerOutage => 2, EventType.Battery => 3, _ => 1 };

    private static void AddTo(Dictionary<string, Delta> sums, string node, Delta delta, bool wanted)
    {
        if (wanted)
        {
            sums[node] = sums.GetValueOrDefault(node, Delta.None).Plus(delta);
        }
    }

    /// <summary>Each transformer's share of a flow, by rating, among those in service. With none in service the flow is shared as ever, to show what is at risk.</summary>
    private static Series ShareOf(Node transformer, IReadOnlyList<Node> all, Ratings ratings, HalfHourRange range) => Series.From(range, time =>
    {
        Node[] carrying = all.Where(one => !ratings.IsOut(one, time)).ToArray() is { Length: > 0 } some ? some : [.. all];
        double Size(Node one) => all.All(each => each.RatingMw is not null) ? one.RatingMw!.Value : 1;
        return carrying.Contains(transformer) ? Size(transformer) / carrying.Sum(Size) : 0;
    });

    /// <summary>Less sun or wind cannot take a generator below nothing.</summary>
    private Effect NotBelowZero(Effect effect) => network[effect.Node].IsGenerator && basisOf(effect.Node) is { } basis
        ? effect with { Delta = effect.Delta with { Generation = Series.From(effect.Delta.Generation.Range, time => Math.Max(effect.Delta.Generation.OrZero(time), -basis.Flow.Generation.OrZero(time))) } }
        : effect;

    private IEnumerable<Effect> EffectsOf(ScenarioEvent change, Ratings ratings, LocalCalendar calendar)
    {
        Node node = network[change.Node];
        if (change.Type == EventType.NewRating || network.IsInfeed(node) || basisOf(node.Id) is not { } basis || change.Span.Intersect(basis.Range) is not { IsEmpty: false } range)
        {
            return [];
        }

        Delta now = basis.Flow.Plus(below[node.Id]);
        Delta Growth(double factor) => now.Growth(Series.Constant(range, factor));
        Node[] siblings = [.. network.FedBy(node.Parent ?? node.Id).Where(other => other.Kind == NodeKind.Transformer)];
        return change.Type switch
        {
            EventType.GeneratorOutage => [new(node.Id, Growth(-(change.Share ?? 1)))],
            EventType.Curtailment => [new(node.Id, Curtailed(now, range, change.Mw!.Value))],
            EventType.LoadStep => [new(node.Id, Delta.OfDemand(Series.Constant(range, change.Mw!.Value)))],
            EventType.LoadScale when Growth(change.Factor!.Value - 1) is var scaled => [new(node.Id, Delta.OfDemand(scaled.Demand, scaled.DemandError))],
            EventType.Battery => [new(node.Id, NewAssets.Battery(change, Series.From(range, now.NetAt), calendar))],
            EventType.LoadTransfer => Transfer(now, change.KeepsItsOwnFlow ? node.Parent : node.Id, [.. change.Targets!.Select(target => (target.Node, Series.Constant(range, target.Share)))]),
            _ => Transfer(now, node.Id, [.. siblings.Where(other => other != node).Select(other => (other.Id, ShareOf(other, siblings, ratings, range)))]),
        };
    }

    /// <summary>Power flows up from both ends and cancels where their paths meet. Errors would not cancel exactly, so each node short of there is given its own.</summary>
    private IEnumerable<Effect> Transfer(Delta flow, string? from, (string Node, Series Share)[] targets)
    {
        string[] PathOf(string? id) => id is null ? [] : [.. network.FlowPath(id).Select(node => node.Id)];
        (string[] losers, Series moved) = (PathOf(from), Energy.Sum(targets.Select(target => target.Share)));
        IEnumerable<Effect> errors =
            from node in losers.Union(targets.SelectMany(target => PathOf(target.Node)))
            let gained = Energy.Sum(targets.Where(target => PathOf(target.Node).Contains(node)).Select(target => target.Share))
            let share = Series.From(moved.Range, time => gained.OrZero(time) - (losers.Contains(node) ? moved[time] : 0))
            where Sample.MeanAbsolute(share.Values) > 1e-12
            select new Effect(node, (losers.Contains(node) ? flow.Growth(share) : flow.Times(share)).ErrorsAlone(), StaysThere: true);
        return targets.Select(target => new Effect(target.Node, flow.WithoutErrors().Times(target.Share)))
            .Concat(losers.Take(1).Select(loser => new Effect(loser, flow.WithoutErrors().Times(moved.Map(share => -share))))).Concat(errors);
    }

    /// <summary>The error shrinks by the chance that the cap binds.</summary>
    public static Delta Curtailed(Delta now, HalfHourRange range, double capMw)
    {
        Func<HalfHour, double> variance = ErrorPart.VarianceOf((now.GenerationError, 1));
        Series binds = Series.From(range, time => now.Generation[time] >= capMw ? -1 : -2 * Normal.CDF(now.Generation[time], Math.Sqrt(variance(time)) + 1e-9, (2 * now.Generation[time]) - capMw));
        return Delta.OfGeneration(Series.From(range, time => Math.Min(0, capMw - now.Generation[time])), now.GenerationError.Growth(binds));
    }

    /// <summary>Infeeds carry their substation's flow, so they share its change, and take over the flow of one that is out.</summary>
    private void ShareAmongInfeeds(IReadOnlyList<Node> infeeds, Delta change, Ratings ratings, IReadOnlyList<ScenarioEvent> events)
    {
        (Node Node, Basis? Basis)[] lost = [.. infeeds.Where(one => events.Any(outage => outage.Node == one.Id)).Select(one => (one, basisOf(one.Id)))];
        foreach (Node infeed in infeeds)
        {
            own[infeed.Id] = Delta.Sum(lost.Where(one => one.Basis is not null).Select(one =>
            {
                Series share = ShareOf(infeed, infeeds, ratings, one.Basis!.Range);
                return one.Basis.Flow.Times(Series.From(share.Range, time => ratings.IsOut(one.Node, time) ? share[time] - (one.Node == infeed ? 1 : 0) : 0));
            }).Append(change.Times(ShareOf(infeed, infeeds, ratings, change.Range))));
        }
    }
}
