namespace Twin.Host;

/// <summary>Calls on each stored thing of one kind every few seconds, once the twin is ready. One that fails holds up no other.</summary>
internal abstract partial class Keeper(TwinDriver driver, ILogger logger, string kind) : BackgroundService
{
    protected virtual TimeSpan Interval => TimeSpan.FromSeconds(3);

    protected abstract Task<List<string>> IdsAsync();

    protected abstract Task TendAsync(string id);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await TryAsync(async () =>
            {
                foreach (string id in driver.IsReady ? await IdsAsync() : [])
                {
                    await TryAsync(() => TendAsync(id), stoppingToken);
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
            LogFailed(logger, e, kind);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A {Kind} could not be brought up to date")]
    private static partial void LogFailed(ILogger logger, Exception exception, string kind);
}
