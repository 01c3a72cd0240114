namespace Twin.Models;

/// <summary>One node in a backtest. Its observations are worked out on demand, over just the range that a model asks for.</summary>
internal sealed class ReplayedNode(Case source, Node node, SiteWeather weather)
{
    private readonly MeterHistory meter = source.Readings.GetValueOrDefault(node.Id, MeterHistory.Empty);
    private readonly HalfHourRange metered = source.Readings.GetValueOrDefault(node.Id)?.Mw.KnownRange() ?? default;

    // Oldest first. One that a later one covers from its start is dropped.
    private readonly List<Series> standIns = [];
    private NodeModelState? state;

    /// <summary>The latest forecast; null where there was none.</summary>
    public SharedForecast? Shared { get; private set; }

    /// <summary>Every node below must have issued already.</summary>
    public void Issue(HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        OwnForecast? own = null;
        if (NodeModel.HasOwnModel(source.Network, node, FirstReading(issued), issued))
        {
            var context = new ForecastContext(source.Network, node, source.Calendar, weather, issued);
            HalfHourRange needed = NodeModel.HistoryNeeded(state, context);
            ModelRun run = node.IsGenerator
                ? NodeModel.Run(state, context, Observations.Empty, meter.Within(Known(needed, issued)))
                : NodeModel.Run(state, context, Observe(needed, issued, nodeOf), MeterHistory.Empty);
            (state, own) = (run.State, run.Forecast);
            if (run.StandIn.Length > 0)
            {
                standIns.RemoveAll(earlier => earlier.Start >= run.StandIn.Start);
                standIns.Add(run.StandIn);
            }
        }

        Shared = ForecastComposer.Compose(source.Network, node, issued, own, id => nodeOf(id).Shared);
    }

    private Observations Observe(HalfHourRange range, HalfHour issued, Func<string, ReplayedNode> nodeOf)
    {
        Series readings = meter.Mw.Within(Known(range, issued));
        return node.IsGenerator
            ? Disaggregation.ForGenerator(node, range, readings, Series.Layered(range, standIns))
            : Disaggregation.ForNetworkNode(source.Network, node, range, readings, FirstReading(issued), id => nodeOf(id).Observe(range, issued, nodeOf));
    }

    private HalfHourRange Known(HalfHourRange range, HalfHour issued) => new(range.Start, HalfHour.Min(range.End, Case.KnownUntil(node, issued)));

    private HalfHour? FirstReading(HalfHour issued) => !metered.IsEmpty && metered.Start < Case.KnownUntil(node, issued) ? metered.Start : null;
}
