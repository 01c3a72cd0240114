namespace Twin.Models;

/// <summary>One node in a backtest. Its observations are worked out on demand, over just the range that a model asks for.</summary>
internal sealed class ReplayedNode(Case source, Node node, SiteWeather weather)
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

    /// <summary>Every node below must have issued already.</summary>
    public void Issue(HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        Review(issued, nodeOf);
        OwnForecast? own = null;
        if (NodeModel.HasOwnModel(source.Network, node, FirstReading(issued), issued))
        {
            var context = new ForecastContext(source.Network, node, source.Calendar, weather, issued);
            HalfHourRange needed = NodeModel.HistoryNeeded(state, context);
            ModelRun run = NodeModel.Run(state, context, Observe(needed, issued, nodeOf), Readings(needed, issued));
            (state, own) = (run.State, run.Forecast);
            if (run.StandIn.Length > 0)
            {
                standIns.RemoveAll(earlier => earlier.Start >= run.StandIn.Start);
                (Node, MeterHistory)[] farms = [.. NeighbourWind.Choose(source.Network, node).Select(farm => (farm, nodeOf(farm.Id).Readings(run.StandIn.Range, issued)))];
                standIns.Add(farms.Length == 0 ? run.StandIn : NeighbourWind.Estimate(node, run.StandIn, farms));
            }
        }

        Shared = ForecastComposer.Compose(source.Network, node, issued, own, id => nodeOf(id).Shared);
    }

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

    private Observations Observe(HalfHourRange range, HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        Series readings = findings.Repair(Readings(range, issued).Mw);
        return findings.Mark(node.IsGenerator
            ? Disaggregation.ForGenerator(node, range, readings, Series.Layered(range, standIns))
            : Disaggregation.ForNetworkNode(source.Network, node, range, readings, FirstReading(issued), id => nodeOf(id).Observe(range, issued, nodeOf)));
    }

    private MeterHistory Readings(HalfHourRange range, HalfHour issued) => meter.Within(new HalfHourRange(range.Start, HalfHour.Min(range.End, Case.KnownUntil(node, issued))));

    private HalfHour? FirstReading(HalfHour issued) => !metered.IsEmpty && metered.Start < Case.KnownUntil(node, issued) ? metered.Start : null;
}
