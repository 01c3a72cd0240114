using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Twin.Grains;

/// <summary>Gathers the statuses of a silo's nodes and sends them on in batches, keeping only the latest of each.</summary>
internal sealed partial class StatusPublisher(IGrainFactory grains, IHostApplicationLifetime lifetime, ILogger<StatusPublisher> logger)
{
    private static readonly TimeSpan BatchInterval = TimeSpan.FromMilliseconds(20), RetryInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Dictionary<string, NodeStatus> waiting = [];
    private bool sending;

    public void Publish(NodeStatus status)
    {
        lock (gate)
        {
            waiting[status.Id] = status;
            if (!sending)
            {
                sending = true;
                _ = Task.Run(SendAsync);
            }
        }
    }

    private async Task SendAsync()
    {
        while (TakeBatch() is { Length: > 0 } batch)
        {
            try
            {
                await grains.GetGrain<IStatusFeedGrain>(IStatusFeedGrain.Key).PublishAsync(batch);
            }
            catch (Exception e)
            {
                LogNotSent(batch.Length, e.Message);
                PutBack(lifetime.ApplicationStopped.IsCancellationRequested ? [] : batch);
                await Task.Delay(RetryInterval);
            }

            await Task.Delay(BatchInterval);
        }
    }

    private void PutBack(NodeStatus[] batch)
    {
        lock (gate)
        {
            Array.ForEach(batch, status => waiting.TryAdd(status.Id, status));
        }
    }

    private NodeStatus[] TakeBatch()
    {
        lock (gate)
        {
            NodeStatus[] batch = [.. waiting.Values];
            (waiting, sending) = ([], batch.Length > 0);
            return batch;
        }
    }

    [LoggerMessage(LogLevel.Debug, "{Count} statuses were not sent, and will be sent again: {Cause}")]
    private partial void LogNotSent(int count, string cause);
}
