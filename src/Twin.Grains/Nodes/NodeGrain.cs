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
    private NodeReserve? reserve;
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

        return await historyLock.RunAsync(async () =>
        {
            await History.MoveToAsync(services.Clock.Current);
            bool isFirst = History.FirstReading is null;
            ReadingMerge merge = await History.MergeAsync(readings, services.Clock.Now);
            bool backfill = await NoteLateReadingsAsync(merge, readings);
            await ChangeHistoryAsync(here, merge, [], await new NodeCleaning(here, services).ScreenAsync(merge, readings.Mw.Range, History.Recent));
            Telemetry.Readings.Add(merge.Counts.Added + merge.Counts.Revised);
            return merge.Counts with { WantsForecast = backfill || isFirst };
        });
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

    public Task ForecastAsync(RunOrder order) => ForecastLock.RunAsync(async () =>
    {
        if (await PlaceAsync() is not { } here)
        {
            return;
        }

        await CatchUpAsync(here, checkStorage: true);
        await historyLock.RunAsync(async () =>
        {
            if (History.FirstReading is { } first)
            {
                await RepairAsync(here, LiveCleaning.DueForReview(first, State.LastReview, order.Issued).Cover(new HalfHourRange(State.ReviewFrom ?? order.Issued, order.Issued)));
                (State.LastReview, State.ReviewFrom) = (order.Issued, null);
            }
        });

        (OwnForecast? own, Series standIn) = await Forecasts.RunModelAsync(here, History.FirstReading, order);
        await historyLock.RunAsync(() => ChangeHistoryAsync(here, ReadingMerge.None, standIn.Range.UtcDays, Judgement.None, standIn));
        await SaveStateAsync();
        await ComposeAsync(here, order.Issued, own);
    });

    public Task TrainAsync() => ForecastLock.RunAsync(async () =>
    {
        if (await PlaceAsync() is { } here && await Forecasts.TrainAsync(here))
        {
            await SaveStateAsync();
        }
    });

    public async Task ScoreAsync()
    {
        if (History.Version is var version && version > State.ScoredVersion && await PlaceAsync() is { } here)
        {
            await new NodeScoring(here, services).ScoreChangesAsync(State.ScoredVersion);
            State.ScoredVersion = version;
        }
    }

    public async Task SetReserveAsync() => await (await PlaceAsync() is { } here ? (reserve ??= new NodeReserve(services)).CatchUpAsync(here) : Task.CompletedTask);

    public async Task ReviewAsync(HalfHour start, HalfHour end)
    {
        if (await PlaceAsync() is { } here)
        {
            await historyLock.RunAsync(() => RepairAsync(here, new HalfHourRange(start, HalfHour.Max(end, services.Clock.Current))));
            State.RefitDue = true;
            await SaveStateAsync();
        }
    }

    public async Task<Series> EvaluateAsync(HalfHour issued, ScenarioEvent change) => await PlaceAsync() is { } here ? await Forecasts.EvaluateAsync(here, issued, change) : Series.Empty;

    public Task<long> GetForecastVersionAsync() => Task.FromResult(Forecasts.Version);

    public Task<byte[]?> GetModelAsync() => Forecasts.ModelAsync();

    public Task<NodeStatus> GetStatusAsync() => Task.FromResult(Status());

    /// <summary>The node's observations over the slice, whose readings have been repaired.</summary>
    /// <param name="standIn">Newly modelled output, for a generator.</param>
    protected abstract ValueTask<Observations> DeriveAsync(NodePlace here, HistorySlice slice, Series standIn);

    /// <summary>The days whose observations are out of date because of the children, and an action that marks them done.</summary>
    protected virtual Task<(HashSet<int> Days, Action MarkApplied)> PendingBelowAsync(NodePlace here, bool checkStorage) =>
        Task.FromResult<(HashSet<int>, Action)>(([], () => { }
    ));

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
        await ChangeHistoryAsync(here, ReadingMerge.None, reshaped ? days.Concat(await History.DaysAsync()) : days, Judgement.None);
        markApplied();
        if (reshaped)
        {
            (State.Fingerprint, State.RefitDue, State.LastReview) = (here.Fingerprint, true, null);
            await SaveStateAsync();
        }
    });

    /// <summary>Makes the node's forecast from its own model's, if it has one, and its children's.</summary>
    protected virtual Task ComposeAsync(NodePlace here, HalfHour issued, OwnForecast? own) => ComposeAsync(here, issued, own, []);

    protected async Task ComposeAsync(NodePlace here, HalfHour issued, OwnForecast? own, Dictionary<string, SharedForecast> children)
    {
        if (await RestartIfUnsure(Forecasts.ComposeAsync(here, issued, own, children)) is { } changed)
        {
            await PublishAsync(here, changed);
        }
    }

    /// <summary>Stores, before the readings themselves, that they need a review or a refit, so that a crash cannot lose it.</summary>
    /// <returns>Whether they are a backfill.</returns>
    private async Task<bool> NoteLateReadingsAsync(ReadingMerge merge, MeterHistory sent)
    {
        HalfHour now = services.Clock.Current;
        HalfHour? earliest = merge.Days.Count == 0 ? null : HalfHour.StartOfDay(merge.Days.Keys.Min());
        int old = sent.Mw.Within(new HalfHourRange(HalfHour.Supported.Start, now.PlusDays(-SettlementWindowDays))).CountKnown();
        bool backfill = Math.Min(merge.Counts.Added + merge.Counts.Revised, old) >= BackfillReadings;
        bool reviewFurther = earliest is { } day && !LiveCleaning.WillBeReviewed(day, now) && !(State.ReviewFrom <= day);
        if (reviewFurther || (backfill && !State.RefitDue))
        {
            (State.ReviewFrom, State.RefitDue) = (reviewFurther ? earliest : State.ReviewFrom, State.RefitDue || backfill);
            await SaveStateAsync();
        }

        return backfill;
    }

    private async Task RepairAsync(NodePlace here, HalfHourRange range) => await ChangeHistoryAsync(here, ReadingMerge.None, [], await new NodeCleaning(here, services).ReviewAsync(range));

    private async Task ChangeHistoryAsync(NodePlace here, ReadingMerge merge, IEnumerable<int> days, Judgement judgement, Series? standIn = null)
    {
        async ValueTask<Observations> Derive(HistorySlice slice)
        {
            Findings findings = judgement.Revise(Findings.In(slice.Stored, here.Node));
            return findings.Mark(await DeriveAsync(here, slice with { Readings = slice.Readings with { Mw = findings.Repair(slice.Readings.Mw) } }, standIn ?? Series.Empty));
        }

        await History.MoveToAsync(services.Clock.Current);
        if (await RestartIfUnsure(History.ChangeAsync(merge, days.Concat(judgement.Days), Derive)))
        {
            await PublishAsync(here, History.ToContribution());
        }
    }

    /// <summary>If another activation wrote first, or a commit's answer was lost, this one's memory may be behind the database, and a fresh one must load it.</summary>
    private async Task<T> RestartIfUnsure<T>(Task<T> change)
    {
        try
        {
            return await change;
        }
        catch (Exception e) when (e is StaleWriteException or StorageException or Orleans.Storage.InconsistentStateException)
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

    private Task<bool> SaveStateAsync() => RestartIfUnsure(stateLock.RunAsync(async () =>
    {
        await Forecasts.PutModelAwayAsync();
        await state.WriteStateAsync();
        return true;
    }));
}
