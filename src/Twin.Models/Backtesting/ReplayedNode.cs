namespace Twin.Models;

/// <summary>One node in a backtest. Its observations are worked out on demand, over just the range that a model asks for.</summary>
internal sealed class ReplayedNode(Case source, Node node, SiteWeather weather, Techniques techniques)
{
    private readonly MeterHistory meter = source.Readings.GetValueOrDefault(node.Id, MeterHistory.Empty);
    private readonly HalfHourRange metered = source.Readings.GetValueOrDefault(node.Id)?.Mw.KnownRange() ?? default;

    // Oldest first. One that a later one covers from its start is dropped.
    private readonly List<Series> standIns = [];
    private NodeModelState? state;
    private Findings findings = Findings.None;
    private HalfHour? lastReview;

    /// <summary>The latest forecast; null where there was none.</summary>
    public SharedForecast? Shared { get; private set; }

    public NodeForecast? Forecast { get; private set; }

    /// <summary>Every node below must have issued already.</summary>
    public void Issue(HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        ForecastContext context = ContextAt(issued);
        Review(issued, nodeOf);
        OwnForecast? own = null;
        Node[] lenders = [.. Borrowing.Candidates(source.Network, node, FirstReading(issued), issued)
            .Where(other => Borrowing.CanLend(nodeOf(other.Id).FirstReading(issued), FirstReading(issued), issued)).Take(Borrowing.MostLenders)];
        if (lenders.Length > 0 || NodeModel.HasOwnModel(source.Network, node, FirstReading(issued), issued))
        {
            HalfHourRange needed = NodeModel.HistoryNeeded(state, context);
            Like[] likes = [.. lenders.Select(lender => new Like(lender, nodeOf(lender.Id).Readings(needed, issued).Mw))];
            ModelRun run = NodeModel.Run(state, context, Observe(needed, issued, nodeOf), Readings(needed, issued), likes);
            (state, own) = (run.State, run.Forecast);
            if (run.StandIn.Length > 0)
            {
                standIns.RemoveAll(earlier => earlier.Start >= run.StandIn.Start);
                (Node, MeterHistory)[] farms = [.. NeighbourWind.Choose(source.Network, node).Select(farm => (farm, nodeOf(farm.Id).Readings(run.StandIn.Range, issued)))];
                standIns.Add(farms.Length == 0 ? run.StandIn : NeighbourWind.Estimate(node, run.StandIn, farms));
            }
        }

        Shared = ForecastComposer.Compose(source.Network, node, issued, own, id => nodeOf(id).Shared);
        Forecast = Shared?.ToForecast();
    }

    /// <summary>Trains a booster if one is due, as the live twin does in the background once every node has issued.</summary>
    public void Train(Func<string, ReplayedNode> nodeOf)
    {
        if (techniques.HasFlag(Techniques.Boosting) && NodeModel.TrainingNeeded(state, node) is { } needed)
        {
            state = NodeModel.Train(state!, ContextAt(state!.LearnedAt), Observe(needed, state.LearnedAt, nodeOf), Readings(needed, state.LearnedAt), needed);
        }
    }

    private ForecastContext ContextAt(HalfHour issued) => new(source.Network, node, source.Calendar, weather, issued) { Techniques = techniques };

    private void Review(HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        if (FirstReading(issued) is { } first)
        {
            HalfHourRange range = LiveCleaning.DueForReview(first, lastReview, issued), context = LiveCleaning.ReviewContext(range);
            Series[] neighbours = [.. LiveCleaning.NeighboursOf(source.Network, node).Select(neighbour => nodeOf(neighbour.Id).Readings(context, issued).Mw)];
            var evidence = new CleaningEvidence(Readings(context, issued), Observe(context, issued, nodeOf), neighbours, Rulings: []);
            (findings, lastReview) = (findings.Replacing(range, LiveCleaning.Judge(node, source.Calendar, evidence, range, repair: true)), issued);
        }
    }

    /// <summary>As they are known at the issue.</summary>
    public Observations Observe(HalfHourRange range, HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        Series readings = findings.Repair(Readings(range, issued).Mw);
        return findings.Mark(node.IsGenerator
            ? Disaggregation.ForGenerator(node, range, readings, Series.Layered(range, standIns))
            : Disaggregation.ForNetworkNode(source.Network, node, range, readings, FirstReading(issued), id => nodeOf(id).Observe(range, issued, nodeOf)));
    }

    private MeterHistory Readings(HalfHourRange range, HalfHour issued) => meter.Within(new HalfHourRange(range.Start, HalfHour.Min(range.End, Case.KnownUntil(node, issued))));

    private HalfHour? FirstReading(HalfHour issued) => !metered.IsEmpty && metered.Start < Case.KnownUntil(node, issued) ? metered.Start : null;
}
