using System.Security.Cryptography;
using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>One node's model and latest forecast: the durable shell around <see cref="NodeModel"/>. Its caller lets one change run at a time.</summary>
internal sealed class NodeForecasts(string node, NodeState state, NodeServices services)
{
    private const string ModelRecord = "model";

    /// <summary>Of the stored forecast, which is too large to keep for every node.</summary>
    private byte[] mark = [];

    /// <summary>Spares the sweep after each run from reading every model.</summary>
    private bool trainingMayBeDue = true;

    public long Version { get; private set; }

    public HalfHour? Issued { get; private set; }

    /// <summary>The best forecast of the net flow, from <see cref="Issued"/> on.</summary>
    public Series Net { get; private set; } = Series.Empty;

    public async Task LoadAsync()
    {
        (long stored, byte[] block) = await services.Forecasts.LatestAsync(node);
        Keep(stored, SHA256.HashData(block), block.Length > 0 ? SharedForecast.FromBytes(block) : null);
    }

    public async Task<byte[]?> ModelAsync() => state.Model ?? (state.ModelIsApart ? (await services.States.ReadAsync(ModelRecord, node)).Payload : null);

    /// <summary>Stores a changed model apart from the state, just before that is saved. Models are needed a few times a day, and would be most of a twin's memory.</summary>
    public async Task PutModelAwayAsync()
    {
        if (state.Model is { } changed)
        {
            await services.States.OverwriteAsync(ModelRecord, node, changed);
            state.ReleaseModel(changed);
        }
    }

    /// <summary>Runs the node's own model, if it has one, and leaves what it learned in the state, with its forecast if children's may have to be combined with that later.</summary>
    /// <returns>The forecast, and a generator's modelled output, to stand in for readings that it lacks.</returns>
    public async Task<(OwnForecast? Own, Series StandIn)> RunModelAsync(NodePlace place, HalfHour? firstReading, RunOrder order)
    {
        (HalfHour issued, long refitRequests, _) = order;
        HalfHour standInFrom = HalfHour.Min(order.FirstReading ?? issued, issued.PlusDays(-GeneratorForecaster.StandInDays)).UtcMidnight;

        // Only a fit models the distant past, so older readings anywhere in the twin make a generator fit again.
        if (state.RefitDue || refitRequests != state.RefitRequestsSeen || (place.Node.IsGenerator && standInFrom < state.StandInFrom))
        {
            state.SetModel(null);
            (state.RefitDue, state.RefitRequestsSeen, state.StandInFrom) = (false, refitRequests, standInFrom);
        }

        List<Node> lenders = await LendersAsync(place, firstReading, issued);
        if (lenders.Count == 0 && !NodeModel.HasOwnModel(place.Network, place.Node, firstReading, issued))
        {
            state.SetModel(null);
            state.OwnForecast = null;
            return (null, Series.Empty);
        }

        NodeModelState? model = await ModelAsync() is { } stored ? NodeModelState.FromBytes(stored) : null;
        ForecastContext context = await ContextAsync(place, issued);
        HalfHourRange needed = NodeModel.HistoryNeeded(model, context);
        Observations observed = await AsNowConnectedAsync(place, needed);
        MeterHistory meter = await services.Histories.ReadingsAsync(node, needed);
        Like[] likes = await Task.WhenAll(lenders.Select(async lender => new Like(lender, (await services.Histories.ReadingsAsync(lender.Id, needed)).Mw)));
        ModelRun run = await services.Workers.RunAsync(() => NodeModel.Run(model, context, observed, meter, likes));
        if (!ReferenceEquals(run.State, model))
        {
            state.SetModel(run.State?.ToBytes());
        }

        trainingMayBeDue = NodeModel.TrainingNeeded(run.State, place.Node) is not null;
        state.OwnForecast = place.Sources.Any() ? run.Forecast?.ToBytes() : null;
        Series standIn = run.StandIn.Within(new HalfHourRange(standInFrom, run.StandIn.Range.End));
        List<(Node, MeterHistory)> neighbours = [];
        foreach (Node farm in NeighbourWind.Choose(place.Network, place.Node))
        {
            neighbours.Add((farm, await services.Histories.ReadingsAsync(farm.Id, new HalfHourRange(standIn.Start, issued))));
        }

        return (run.Forecast, neighbours.Count == 0 ? standIn : NeighbourWind.Estimate(place.Node, standIn, neighbours));
    }

    /// <returns>False where no booster was due.</returns>
    public async Task<bool> TrainAsync(NodePlace place)
    {
        NodeModelState? model = trainingMayBeDue && !state.RefitDue && await ModelAsync() is { } stored ? NodeModelState.FromBytes(stored) : null;
        if (NodeModel.TrainingNeeded(model, place.Node) is not { } needed)
        {
            return false;
        }

        ForecastContext context = await ContextAsync(place, model!.LearnedAt);
        Observations observed = await AsNowConnectedAsync(place, needed);
        MeterHistory meter = await services.Histories.ReadingsAsync(node, needed);
        state.SetModel(await services.Workers.RunAsync(() => NodeModel.Train(model, context, observed, meter, needed).ToBytes()));
        trainingMayBeDue = false;
        return true;
    }

    /// <summary>What other weather would add to the node's own model's forecast; empty where it has none, or reads no weather.</summary>
    public async Task<Series> EvaluateAsync(NodePlace place, HalfHour issued, ScenarioEvent change)
    {
        (byte[]? model, ForecastContext context) = (await ModelAsync(), await ContextAsync(place, issued));
        return model is null ? Series.Empty : await services.Workers.RunAsync(() => OtherWeather.Shift(NodeModelState.FromBytes(model), context, change));
    }

    /// <summary>Combines the node's own forecast with its children's, and stores the result.</summary>
    /// <returns>What to tell the parent; null where it is the forecast that the node already had.</returns>
    public async Task<ForecastContribution?> ComposeAsync(NodePlace place, HalfHour issued, OwnForecast? own, Dictionary<string, SharedForecast> children)
    {
        SharedForecast? composed = ForecastComposer.Compose(place.Network, place.Node, issued, own, children.GetValueOrDefault);
        byte[] block = composed?.ToBytes() ?? [], hash = SHA256.HashData(block);
        if (hash.AsSpan().SequenceEqual(mark))
        {
            return null;
        }

        NodeForecast? run = composed?.ToForecast();
        await services.Forecasts.WriteAsync(node, Version + 1, block, run is null ? [] : Outline.Of(run).ToBytes(), run, issued.PlusDays(-services.Options.Value.KeepForecastsDays));
        Keep(Version + 1, hash, composed);
        return new ForecastContribution { Child = node, Version = Version, Block = block };
    }

    /// <summary>The node's observations with the demand of whatever has since moved in added, and moved out taken off, so that it learns the load that it now has.</summary>
    private async Task<Observations> AsNowConnectedAsync(NodePlace place, HalfHourRange range)
    {
        Observations observed = await services.Histories.ObservationsAsync(node, range);
        foreach ((Move move, int sign) in place.Crossings.Where(crossing => crossing.Move.At > range.Start))
        {
            Series moved = (await services.Histories.ObservationsAsync(move.Node, new HalfHourRange(range.Start, move.At))).Select(point => point.Underlying);
            observed = moved.CountKnown() == 0 ? observed : new Observations(range.Start, [.. range.Times.Select(time =>
                time < move.At ? observed[time] with { Net = observed[time].Net + (sign * moved[time]) } : observed[time])]);
        }

        return observed;
    }

    private async Task<ForecastContext> ContextAsync(NodePlace place, HalfHour issued) =>
        new(place.Network, place.Node, place.Calendar, await services.Weather.ReadAsync(place.Network.WeatherSiteOf(node)), issued);

    private async Task<List<Node>> LendersAsync(NodePlace place, HalfHour? firstReading, HalfHour issued)
    {
        List<Node> lenders = [];
        foreach (Node other in Borrowing.Candidates(place.Network, place.Node, firstReading, issued).TakeWhile(_ => lenders.Count < Borrowing.MostLenders))
        {
            if (Borrowing.CanLend((await services.Histories.HeadAsync(other.Id)).FirstReading, firstReading, issued))
            {
                lenders.Add(other);
            }
        }

        return lenders;
    }

    private void Keep(long version, byte[] hash, SharedForecast? forecast) =>
        (Version, mark, Issued, Net) = (version, hash, forecast?.Issued, forecast?.Flows[ForecastModel.Best].Net(forecast.Range) ?? Series.Empty);
}
