using System.Collections.Concurrent;
using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <summary>Ticks the flexibility schedule, and passes stored notices to this host's clients. Each reads on from its own place, so none is missed and a slow one holds nobody up.</summary>
internal sealed partial class NoticeFeed(IGrainFactory grains, NoticeStore notices, TwinDriver driver, ILogger<NoticeFeed> logger) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, Listener> listeners = new();

    /// <param name="provider">Null hears every provider's.</param>
    /// <param name="after">Null starts from now.</param>
    public async Task ListenAsync(string connectionId, IClientProxy connection, string? provider, long? after) =>
        listeners[connectionId] = new Listener(connection, provider) { Heard = after ?? await notices.LastSequenceAsync() };

    public void Forget(string connectionId) => listeners.TryRemove(connectionId, out _);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                long last = await notices.LastSequenceAsync();
                foreach (Listener listener in listeners.Values.Where(listener => listener.Heard < last && listener.Sending.IsCompleted))
                {
                    listener.Sending = SendAsync(listener, last);
                }

                await (driver.IsReady ? grains.GetGrain<IFlexScheduleGrain>(IFlexScheduleGrain.Key).TickAsync() : Task.CompletedTask);
            }
            catch (Exception e) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(e.Message);
            }
        }
    }

    private async Task SendAsync(Listener listener, long last)
    {
        List<StoredNotice> page = await notices.AfterAsync(listener.Heard, listener.Provider, ProviderRoutes.NoticesInAPage);
        foreach (StoredNotice notice in page)
        {
            await listener.Connection.SendAsync("notice", NoticeBody.From(notice));
        }

        listener.Heard = page is [.., var newest] ? newest.Sequence : last;
    }

    [LoggerMessage(LogLevel.Warning, "Flexibility is interrupted: {Cause}")]
    private partial void LogFailed(string cause);

    private sealed record Listener(IClientProxy Connection, string? Provider)
    {
        public long Heard { get; set; }

        public Task Sending { get; set; } = Task.CompletedTask;
    }
}
