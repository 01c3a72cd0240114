using System.Diagnostics;

namespace Twin.Host;

/// <summary>Keeps the twin going: steps any replay, and ticks the schedule.</summary>
internal sealed partial class TwinDriver(ServerPlan plan, FolderFiles files, Intake intake, FlexIntake flex, EventStore events, IGrainFactory grains, ILogger<TwinDriver> logger) : IDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(400);

    private readonly SemaphoreSlim turn = new(1);
    private volatile bool ready;

    /// <summary>True once loading and the first forecasts are done.</summary>
    public bool IsReady => ready;

    public RunReport? LastRun { get; private set; }

    private ReplayTargets Targets => new(intake, flex, events);

    /// <summary>A silo that joins while another leaves, or while the database is away, tries again.</summary>
    public async Task LoadAsync(CancellationToken stop)
    {
        while (!ready)
        {
            try
            {
                await files.ImportAsync();
                await (plan.Replay?.LoadAsync(Targets) ?? Task.CompletedTask);
                await Task.WhenAll(TickAsync(waitForQuiet: false), grains.GetGrain<IFlexScheduleGrain>(IFlexScheduleGrain.Key).CatchUpAsync());
                ready = true;
            }
            catch (Exception e) when (e is StorageException or OrleansException or TimeoutException or StaleWriteException)
            {
                LogTickFailed(e);
                await Task.Delay(TickInterval * 5, stop);
            }
        }
    }

    /// <summary>A replay's clock waits for each step's work, so a slow machine falls behind but gives the same numbers.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var sinceStep = Stopwatch.StartNew();
        while (true)
        {
            double untilStep = plan.Replay is { IsRunning: true } running ? (HalfHour.Duration.TotalSeconds / running.Speed) - sinceStep.Elapsed.TotalSeconds : double.PositiveInfinity;
            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(untilStep, 0, TickInterval.TotalSeconds)), stop);
            try
            {
                bool step = untilStep <= TickInterval.TotalSeconds;
                if (step)
                {
                    sinceStep.Restart();
                    await plan.Replay!.StepAsync(Targets).WaitAsync(stop);
                }

                await TickAsync(waitForQuiet: !step).WaitAsync(stop);
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                LogTickFailed(e);
                await Task.Delay(TickInterval * 10, stop);
            }
        }
    }

    /// <summary>Waits for any tick in progress, and lets this host start no other until the result is disposed.</summary>
    public async Task<IDisposable> HoldAsync()
    {
        await turn.WaitAsync();
        return new Hold(turn);
    }

    public void Dispose() => turn.Dispose();

    private async Task TickAsync(bool waitForQuiet)
    {
        using IDisposable held = await HoldAsync();
        LastRun = await grains.GetGrain<IScheduleGrain>(IScheduleGrain.Key).TickAsync(waitForQuiet);
    }

    [LoggerMessage(LogLevel.Error, "The schedule failed, and will be tried again")]
    private partial void LogTickFailed(Exception exception);

    private sealed class Hold(SemaphoreSlim turn) : IDisposable
    {
        public void Dispose() => turn.Release();
    }
}
