using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>One node's model and latest forecast: the durable shell around <see cref="NodeModel"/>. Its caller lets one change run at a time.</summary>
internal sealed class NodeForecasts(string node, NodeState state, NodeServices services)
{
    public long Version { get; private set; }

    /// <summary>A <see cref="SharedForecast"/>; empty where the node has none.</summary>
    public byte[] Latest { get; private set; } = [];

    public HalfHour? Issued { get; private set; }

    /// <summary>The best forecast of the net flow, from <see cref="Issued"/> on.</summary>
    public Series Net { get; private set; } = Series.Empty;

    public async Task LoadAsync()
    {
        (long stored, byte[] block) = await services.Forecasts.LatestAsync(node);
        Keep(stored, block, block.Length > 0 ? SharedForecast.FromBytes(block).Forecast : null);
    }

    /// <summary>Runs the node's own model, if it has one, and leaves what it learned and forecast in the state.</summary>
    /// <returns>A generator's modelled output, to stand in for readings that it lacks.</returns>
    public async Task<Series> RunModelAsync(NodePlace place, HalfHour? firstReading, RunOrder order)
    {
        (HalfHour issued, long refitRequests, _) = order;
        HalfHour standInFrom = HalfHour.Min(order.FirstReading ?? issued, issued.PlusDays(-GeneratorForecaster.StandInDays)).UtcMidnight;

        // Only a fit models the distant past, so older readings anywhere in the twin make a generator fit again.
        if (state.RefitDue || refitRequests != state.RefitRequestsSeen || (place.Node.IsGenerator && standInFrom < state.StandInFrom))
        {
            (state.Model, state.RefitDue, state.RefitRequestsSeen, state.StandInFrom) = (null, false, refitRequests, standInFrom);
        }

        if (!NodeModel.HasOwnModel(place.Network, place.Node, firstReading, issued))
        {
            (state.Model, state.OwnForecast) = (null, null);
            return Series.Empty;
        }

        NodeModelState? model = state.Model is null ? null : NodeModelState.FromBytes(state.Model);
        var context = new ForecastContext(place.Network, place.Node, place.Calendar, await services.Weather.ReadAsync(place.Network.WeatherSiteOf(node)), issued);
        HalfHourRange needed = NodeModel.HistoryNeeded(model, context);
        Observations observed = await services.Histories.ObservationsAsync(node, needed);
        MeterHistory meter = await services.Histories.ReadingsAsync(node, needed);
        ModelRun run = await services.Workers.RunAsync(() => NodeModel.Run(model, context, observed, meter));
        (state.Model, state.OwnForecast) = (run.State?.ToBytes(), run.Forecast?.ToBytes());
        Series standIn = run.StandIn.Within(new HalfHourRange(standInFrom, run.StandIn.Range.End));
        List<(Node, MeterHistory)> neighbours = [];
        foreach (Node farm in NeighbourWind.Choose(place.Network, place.Node))
        {
            neighbours.Add((farm, await services.Histories.ReadingsAsync(farm.Id, new HalfHourRange(standIn.Start, issued))));
        }

        return neighbours.Count == 0 ? standIn : NeighbourWind.Estimate(place.Node, standIn, neighbours);
    }

    /// <summary>Combines the node's own forecast with its children's, and stores the result.</summary>
    /// <returns>False where it is the forecast that the node already had.</returns>
    public async Task<bool> ComposeAsync(NodePlace place, HalfHour issued, Dictionary<string, SharedForecast> children)
    {
        OwnForecast? own = state.OwnForecast is null ? null : OwnForecast.FromBytes(state.OwnForecast);
        SharedForecast? composed = ForecastComposer.Compose(place.Network, place.Node, issued, own, children.GetValueOrDefault);
        byte[] block = composed?.ToBytes() ?? [];
        if (block.AsSpan().SequenceEqual(Latest))
        {
            return false;
        }

        await services.Forecasts.WriteAsync(node, Version + 1, block, composed?.Forecast, issued.PlusDays(-services.Options.Value.KeepForecastsDays));
        Keep(Version + 1, block, composed?.Forecast);
        return true;
    }

    public ForecastContribution ToContribution() => new() { Child = node, Version = Version, Block = Latest };

    private void Keep(long version, byte[] block, NodeForecast? forecast)
    {
        (Version, Latest, Issued) = (version, block, forecast?.Issued);
        Net = forecast is null ? Series.Empty : Series.From(forecast.Range, forecast[ForecastModel.Best].NetAt);
    }
}
