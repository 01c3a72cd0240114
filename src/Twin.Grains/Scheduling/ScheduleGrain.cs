using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Starts forecast runs and repairs, and after each run the scoring and training. Every host ticks it, so the schedule outlives any one of them.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    const string Key = "forecasts";

    /// <summary>Does whatever is due, and completes when that is done.</summary>
    /// <param name="waitForQuiet">Lets inputs that are still arriving gather, so that one run serves them all.</param>
    [Alias("tick"), ResponseTimeout("06:00:00")]
    Task<RunReport?> TickAsync(bool waitForQuiet);

    /// <summary>Completes once every node has caught up with what its children have stored.</summary>
    [Alias("settle"), ResponseTimeout("06:00:00")]
    Task SettleAsync();
}

/// <summary>The last finished forecast run.</summary>
/// <param name="Failed">The nodes that kept their earlier forecast; the log has each cause.</param>
[GenerateSerializer, Immutable, Alias("run-report")]
internal sealed record RunReport([property: Id(0)] HalfHour Issued, [property: Id(1)] int Nodes, [property: Id(2)] string[] Failed, [property: Id(3)] double Seconds);

[GenerateSerializer, Alias("schedule-state")]
internal sealed class ScheduleState
{
    [Id(0)]
    public RunReport? LastRun { get; set; }

    /// <summary>The sum of the input counters as the last run found them.</summary>
    [Id(1)]
    public long InputsSeen { get; set; }
}

[GrainType("schedule")]
internal sealed partial class ScheduleGrain(
    [PersistentState("schedule")] IPersistentState<ScheduleState> state,
    NetworkStore networks,
    HistoryStore histories,
    Counters counters,
    Reconfiguration reconfiguration,
    ModelWorkers workers,
    ISiloStatusOracle silos,
    TwinClock clock,
    TimeProvider realTime,
    IOptions<TwinOptions> options,
    ILogger<ScheduleGrain> logger) : Grain, IScheduleGrain
{
    private const int ReconcilesAtOnce = 64;
    private static readonly TimeSpan LongestWaitForQuiet = TimeSpan.FromSeconds(30);

    private long inputsAtLastTick, reconciledNetwork;
    private DateTimeOffset inputsSettledAt, repairedAt;
    private HalfHour? reconciledFor;
    private bool stopping;

    private Sweep Scoring => field ??= new Sweep(() => InBackgroundAsync("scoring", grain => grain.ScoreAsync()));

    private Sweep Training => field ??= new Sweep(() => InBackgroundAsync("training", grain => grain.TrainAsync()));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        stopping = true;
        return Task.CompletedTask;
    }

    public async Task<RunReport?> TickAsync(bool waitForQuiet)
    {
        HalfHour now = clock.Current;
        await reconfiguration.ApplyDueAsync();
        long refits = await counters.ReadAsync(Counter.RefitRequests);
        long inputs = refits + await counters.ReadAsync(Counter.Weather) + await counters.ReadAsync(Counter.RunRequests);
        StoredNetwork stored = await networks.CurrentAsync();
        bool quiet = !waitForQuiet || inputs == inputsAtLastTick || realTime.GetUtcNow() - inputsSettledAt > LongestWaitForQuiet;
        inputsAtLastTick = inputs;
        if (IsScheduled(now) || (inputs != state.State.InputsSeen && quiet))
        {
            await RunAsync(stored.Network, now, inputs, refits);
        }

        inputsSettledAt = inputs == state.State.InputsSeen ? realTime.GetUtcNow() : inputsSettledAt;
        await RepairAsync(stored, now);
        return state.State.LastRun;
    }

    public async Task SettleAsync()
    {
        reconciledFor = null;
        await RepairAsync(await networks.CurrentAsync(), clock.Current);
    }

    /// <summary>However many runs were missed, one for the present catches up: the models learn from the whole gap.</summary>
    private bool IsScheduled(HalfHour now) => state.State.LastRun is not { } last || last.Issued < options.Value.LastRunDue(now) || last.Issued > now;

    private async Task RunAsync(Network network, HalfHour issued, long inputs, long refits)
    {
        // A day's first run tests the boosters of the day before. Waiting for any that are left keeps the numbers those of a backtest.
        if (state.State.LastRun?.Issued.UtcMidnight == issued.UtcMidnight.PlusDays(-1))
        {
            await Training.StartAsync();
        }

        using System.Diagnostics.Activity? span = Telemetry.Spans.StartActivity("forecast run")?.SetTag("twin.issued", issued.ToString());
        long started = realTime.GetTimestamp();
        var order = new RunOrder(issued, refits, (await histories.MeteredHeadsAsync()).Min(head => head.FirstReading));

        // Enough nodes at once to keep the workers busy while others read and write, without loading every history.
        string[] failed = await BottomUpAsync(network, _ => true, 16 * workers.Count, "forecast", grain => grain.ForecastAsync(order));
        var report = new RunReport(issued, network.Nodes.Count(Network.CarriesFlow), failed, realTime.GetElapsedTime(started).TotalSeconds);
        (state.State.LastRun, state.State.InputsSeen) = (report, inputs);
        await state.WriteStateAsync();
        LogRun(report.Nodes, issued, report.Seconds);
        Telemetry.RunSeconds.Record(report.Seconds);
        Telemetry.FailedNodes.Add(failed.Length);
        GrainFactory.GetGrain<ICaretakerGrain>(ICaretakerGrain.Key).TendAsync().Ignore();
        Scoring.StartAsync().Ignore();
        Training.StartAsync().Ignore();
    }

    /// <summary>Leaves a worker free for any run that starts meanwhile.</summary>
    private async Task InBackgroundAsync(string step, Func<INodeGrain, Task> call) =>
        await BottomUpAsync((await networks.CurrentAsync()).Network, _ => !stopping, Math.Max(1, workers.Count - 1), step, call);

    /// <summary>Every node after a restart, a change to the network or a new half-hour; between those, parents on a timer.</summary>
    private async Task RepairAsync(StoredNetwork stored, HalfHour now)
    {
        bool everyNode = reconciledFor != now || reconciledNetwork != stored.Version;
        if (everyNode || realTime.GetUtcNow() - repairedAt >= TimeSpan.FromSeconds(options.Value.RepairEverySeconds))
        {
            await BottomUpAsync(stored.Network, node => everyNode || stored.Network.ChildrenOf(node.Id).Count > 0, ReconcilesAtOnce, "repair", grain => grain.ReconcileAsync());
            (reconciledFor, reconciledNetwork, repairedAt) = (now, stored.Version, realTime.GetUtcNow());
        }
    }

    /// <summary>Calls children before parents. One node's failure does not stop the rest. The loss of the database or of a silo does, so that the whole pass is made again.</summary>
    /// <param name="atOnce">For each silo.</param>
    /// <returns>The nodes that failed.</returns>
    private async Task<string[]> BottomUpAsync(Network network, Func<Node, bool> include, int atOnce, string step, Func<INodeGrain, Task> call)
    {
        List<string> failed = [];
        var onThisGrain = new ParallelOptions { MaxDegreeOfParallelism = atOnce * Math.Max(1, silos.GetApproximateSiloStatuses(onlyActive: true).Count), TaskScheduler = TaskScheduler.Current };
        foreach (Node[] level in network.LevelsFromBottom)
        {
            await Parallel.ForEachAsync(level.Where(include), onThisGrain, async (node, _) =>
            {
                try
                {
                    await call(GrainFactory.Of(node));
                }
                catch (Exception e) when (e is not (StorageException or SiloUnavailableException or OrleansMessageRejectionException))
                {
                    failed.Add(node.Id);
                    LogFailed(e, step, node.Id);
                }
            });
        }

        return [.. failed];
    }

    [LoggerMessage(LogLevel.Information, "Forecast {Nodes} nodes from {Issued} in {Seconds:0.0} s")]
    private partial void LogRun(int nodes, HalfHour issued, double seconds);

    [LoggerMessage(LogLevel.Error, "The {Step} of {Node} failed")]
    private partial void LogFailed(Exception exception, string step, string node);
}
