using System.Collections.Concurrent;
using System.Security.Claims;
using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <summary>Limits and audits the hub's callers, and closes the connections of a key that has stopped working.</summary>
internal sealed partial class HubGuard(SecuritySettings settings, RateLimits limits, KeyStore keys, AuditStore audit, TimeProvider realTime, ILogger<HubGuard> logger) : BackgroundService, IHubFilter
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, HubCallerContext> open = new();

    public async Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        open[context.Context.ConnectionId] = context.Context;
        try
        {
            await (open.Count > settings.HubConnectionsOfAKey && open.Values.Count(other => other.User!.Identity!.Name == context.Context.User!.Identity!.Name) > settings.HubConnectionsOfAKey
                ? throw new HubException($"a key may have {settings.HubConnectionsOfAKey:N0} connections")
                : next(context));
        }
        catch
        {
            open.TryRemove(context.Context.ConnectionId, out _);
            throw;
        }
    }

    public Task OnDisconnectedAsync(HubLifetimeContext context, Exception? exception, Func<HubLifetimeContext, Exception?, Task> next)
    {
        open.TryRemove(context.Context.ConnectionId, out _);
        return next(context, exception);
    }

    public async ValueTask<object?> InvokeMethodAsync(HubInvocationContext invocationContext, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        string holder = invocationContext.Context.User!.Identity!.Name!;
        object? result = await (limits.Refusal(holder, null) is { } refusal ? throw new HubException(refusal) : next(invocationContext));
        if (invocationContext.HubMethodName == nameof(LiveHub.AddEvents))
        {
            await audit.AddAsync(new AuditEntry(realTime.GetUtcNow(), holder, $"hub {nameof(LiveHub.AddEvents)} {invocationContext.HubMethodArguments[0]}", Detail: AuditTrail.Start($"{invocationContext.HubMethodArguments[1]}")));
        }

        return result;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                foreach (IGrouping<string?, HubCallerContext> callers in open.Values.GroupBy(caller => caller.User!.FindFirstValue(ApiKeyHandler.HashClaim)).Where(callers => callers.Key is not null))
                {
                    if ((await keys.FindAsync(callers.Key!))?.WorksAt(realTime.GetUtcNow()) != true)
                    {
                        callers.ToList().ForEach(caller => caller.Abort());
                    }
                }
            }
            catch (StorageException e)
            {
                LogUnchecked(e.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Debug, "Open connections could not be checked: {Cause}")]
    private partial void LogUnchecked(string cause);
}
