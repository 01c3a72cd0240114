using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>
/// What every node does: store readings, keep its observations and forecast, and tell its parent. Node grains are
/// reentrant so that readings and queries pass during a fit; one lock orders the history and another the forecast.
/// </summary>
internal abstract class NodeGrain(IPersistentState<NodeState> state, NodeServices services) : Grain, INodeGrain
{
    /// <summary>This many readings older than the settlement window are a backfill, which the model should learn from at once.</summary>
    private const int BackfillReadings = HalfHour.PerWeek;
    private const int SettlementWindowDays = 14;

    private readonly AsyncLock historyLock = new(), stateLock = new();
    private NodePlace? place;
    private long statusSequence;

    protected string Id => this.GetPrimaryKeyString();

    protected NodeState State => state.State;

    protected NodeServices Services => services;

    protected AsyncLock ForecastLock { get; } = new();

    protected NodeHistory History { get; private set; } = null!;

    protected NodeForecasts Forecasts { get; private set; } = null!;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        History = new NodeHistory(await services.Histories.HeadAsync(Id), services.Histories);
        Forecasts = new NodeForecasts(Id, State, services);
        await History.MoveToAsync(services.Clock.Current);
        await Forecasts.LoadAsync();
    }

    public async Task<IngestCounts> IngestAsync(MeterHistory readings)
    {
        NodePlace here = await PlaceAsync() ?? throw new InvalidOperationException($"node '{Id}' has been removed");
        if (State.Fingerprint != here.Fingerprint)
        {
            await CatchUpAsync(here, checkStorage: true);
        }

        (IngestCounts counts, bool isFirst) = await historyLock.RunAsync(async () =>
        {
            bool hadNone = History.FirstReading is null;
            ReadingMerge merge = await History.MergeAsync(readings, services.Clock.Now);
            await ChangeHistoryAsync(here, merge, [], slice => DeriveAsync(here, slice));
            return (merge.Counts, hadNone);
        });

        var past = new HalfHourRange(HalfHour.Supported.Start, services.Clock.Current.PlusDays(-SettlementWindowDays));
        bool backfill = Math.Min(counts.Added + counts.Revised, readings.Mw.Within(past).CountKnown()) >= BackfillReadings;
        if (backfill && !State.RefitDue)
        {
            State.RefitDue = true;
            await SaveStateAsync();
        }

        return counts with { WantsForecast = backfill || isFirst };
    }

    public async Task ReconcileAsync()
    {
        if (await PlaceAsync() is { } here)
        {
            await CatchUpAsync(here, checkStorage: true);
            await FollowChildrenAsync(here);
            PublishStatus();
        }
    }

    public Task ForecastAsync(HalfHour issued, long refitRequests) => ForecastLock.RunAsync(async () =>
    {
        if (await PlaceAsync() is not { } here)
        {
            return;
        }

        await CatchUpAsync(here, checkStorage: true);
        Series standIn = await Forecasts.RunModelAsync(here, History.FirstReading, issued, refitRequests);
        await historyLock.RunAsync(() => ChangeHistoryAsync(here, ReadingMerge.None, standIn.Range.UtcDays, slice => DeriveAsync(here, slice, standIn)));
        await SaveStateAsync();
        await ComposeAsync(here, issued, await ForecastsBelowAsync(here));
    });

    public Task<byte[]> GetForecastAsync() => Task.FromResult(Forecasts.Latest);

    public Task<byte[]?> GetModelAsync() => Task.FromResult(State.Model);

    public Task<NodeStatus> GetStatusAsync() => Task.FromResult(Status());

    /// <summary>The node's observations over the slice.</summary>
    /// <param name="standIn">Newly modelled output, for a generator.</param>
    protected abstract ValueTask<Observations> DeriveAsync(NodePlace here, HistorySlice slice, Series? standIn = null);

    /// <summary>The days whose observations are out of date because of the children, and an action that marks them done.</summary>
    protected virtual Task<(HashSet<int> Days, Action MarkApplied)> PendingBelowAsync(NodePlace here, bool checkStorage) =>
        Task.FromResult<(HashSet<int>, Action)>(([], () => { }));

    protected virtual Task<Dictionary<string, SharedForecast>> ForecastsBelowAsync(NodePlace here) => Task.FromResult<Dictionary<string, SharedForecast>>([]);

    /// <summary>Brings the forecast into line with the children's between runs.</summary>
    protected virtual Task FollowChildrenAsync(NodePlace here) => Task.CompletedTask;

    /// <summary>Null once the node has been removed from the network.</summary>
    protected async Task<NodePlace?> PlaceAsync()
    {
        StoredNetwork stored = await services.Networks.CurrentAsync();
        return place = place?.Version == stored.Version ? place : stored.Network.Find(Id) is { } node ? new NodePlace(stored, node) : null;
    }

    /// <summary>Brings the observations into line with the network and the children.</summary>
    protected Task CatchUpAsync(NodePlace here, bool checkStorage) => historyLock.RunAsync(async () =>
    {
        bool reshaped = State.Fingerprint != here.Fingerprint;
        if (reshaped)
        {
            State.AppliedVersions.Clear();
        }

        (HashSet<int> days, Action markApplied) = await PendingBelowAsync(here, checkStorage || reshaped);
        await ChangeHistoryAsync(here, ReadingMerge.None, reshaped ? days.Concat(await History.DaysAsync()) : days, slice => DeriveAsync(here, slice));
        markApplied();
        if (reshaped)
        {
            (State.Fingerprint, State.RefitDue) = (here.Fingerprint, true);
            await SaveStateAsync();
        }
    });

    protected async Task ComposeAsync(NodePlace here, HalfHour issued, Dictionary<string, SharedForecast> children)
    {
        if (await RestartIfStale(Forecasts.ComposeAsync(here, issued, children)))
        {
            await PublishAsync(here, Forecasts.ToContribution());
        }
    }

    private async Task ChangeHistoryAsync(NodePlace here, ReadingMerge merge, IEnumerable<int> days, Func<HistorySlice, ValueTask<Observations>> derive)
    {
        await History.MoveToAsync(services.Clock.Current);
        if (await RestartIfStale(History.ChangeAsync(merge, days, derive)))
        {
            await PublishAsync(here, History.ToContribution());
        }
    }

    /// <summary>If another activation wrote first, this one's memory is behind the database, and a fresh one must load it.</summary>
    private async Task<bool> RestartIfStale(Task<bool> change)
    {
        try
        {
            return await change;
        }
        catch (StaleWriteException)
        {
            DeactivateOnIdle();
            throw;
        }
    }

    private Task PublishAsync(NodePlace here, Contribution contribution)
    {
        PublishStatus();
        return here.Node.Parent is { } parent ? services.Uplink.PublishAsync(parent, contribution) : Task.CompletedTask;
    }

    private void PublishStatus() => services.Statuses.Publish(Status());

    private NodeStatus Status()
    {
        // Ticks of real time order statuses across activations; the floor keeps them in order within one.
        statusSequence = Math.Max(statusSequence + 1, TimeProvider.System.GetUtcNow().UtcTicks);
        return NodeStatus.Of(Id, statusSequence, History, Forecasts, services.Clock.Current);
    }

    private Task SaveStateAsync() => stateLock.RunAsync(state.WriteStateAsync);
}
