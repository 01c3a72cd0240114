namespace Twin.Host;

/// <summary>Has each stored scenario follow the live forecast, repair its overlays and expire, whether or not anyone is looking at it.</summary>
internal sealed partial class ScenarioKeeper(ScenarioStore store, IGrainFactory grains, TwinDriver driver, ILogger<ScenarioKeeper> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await TryAsync(async () =>
            {
                foreach (string id in driver.IsReady ? await store.IdsAsync() : [])
                {
                    await TryAsync(grains.Scenario(id).TendAsync, stoppingToken);
                }
            }, stoppingToken);
        }
    }

    private async Task TryAsync(Func<Task> step, CancellationToken stopping)
    {
        try
        {
            await step().WaitAsync(stopping);
        }
        catch (Exception e) when (!stopping.IsCancellationRequested)
        {
            LogFailed(e);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A scenario could not be brought up to date")]
    private partial void LogFailed(Exception exception);
}
