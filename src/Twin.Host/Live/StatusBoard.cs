using System.Collections.Concurrent;
using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <summary>This host's copy of every node's latest status, and the clients that it passes changes to.</summary>
internal sealed partial class StatusBoard(IGrainFactory grains, NetworkStore networks, TwinStatusSource twinStatus, ILogger<StatusBoard> logger)
    : BackgroundService, IStatusObserver
{
    private const int AsksAtOnce = 256;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200), RenewInterval = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly Dictionary<string, NodeStatus> latest = [];
    private readonly ConcurrentDictionary<string, LiveClient> clients = new();
    private volatile bool isBehind;

    public async Task ConnectAsync(string connectionId, IClientProxy connection) => (clients[connectionId] = new LiveClient(connection)).Send(await twinStatus.ReadAsync());

    public void Disconnect(string connectionId) => clients.TryRemove(connectionId, out _);

    public LiveClient Client(string connectionId) => clients[connectionId];

    public async Task SendSnapshotAsync(LiveClient client, IEnumerable<Node> nodes)
    {
        Node[] wanted = [.. nodes.Where(Network.CarriesFlow)], unknown;
        lock (gate)
        {
            unknown = [.. wanted.Where(node => !latest.ContainsKey(node.Id))];
            client.Send(wanted.Select(node => latest.GetValueOrDefault(node.Id)).OfType<NodeStatus>());
        }

        await AskAsync(unknown);
    }

    public async Task OnStatusesAsync(NodeStatus[] statuses)
    {
        Network network;
        try
        {
            network = (await networks.CurrentAsync()).Network;
        }
        catch (StorageException)
        {
            isBehind = true;
            return;
        }

        lock (gate)
        {
            List<NodeStatus> news = [];
            foreach (NodeStatus status in statuses.Where(status => network.Find(status.Id) is not null))
            {
                NodeStatus? old = latest.GetValueOrDefault(status.Id);
                if (!(old?.Sequence > status.Sequence))
                {
                    latest[status.Id] = status;
                    news.AddRange(old is not null && old with { Sequence = status.Sequence } == status ? [] : [status]);
                }
            }

            foreach (LiveClient client in clients.Values)
            {
                client.Send(news.Where(status => client.Wants(network, status.Id)));
            }
        }
    }

    public Task OnScenarioAsync(ScenarioUpdate update)
    {
        clients.Values.ToList().ForEach(client => client.Offer(update));
        return Task.CompletedTask;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        IStatusObserver observer = grains.CreateObjectReference<IStatusObserver>(this);
        using var timer = new PeriodicTimer(PollInterval);
        TwinStatus? sent = null;
        for (long poll = 0; ; poll++)
        {
            try
            {
                if (poll % (RenewInterval / PollInterval) == 0)
                {
                    await RenewAsync(observer);
                }

                if (await twinStatus.ReadAsync() is var status && status != sent)
                {
                    sent = status;
                    clients.Values.ToList().ForEach(client => client.Send(status));
                }
            }
            catch (Exception e) when (!stoppingToken.IsCancellationRequested)
            {
                LogFeedFailed(e.Message);
            }

            await timer.WaitForNextTickAsync(stoppingToken);
        }
    }

    /// <summary>What the feed passed on before a new subscription, or during a fault, is lost, so the statuses already held are asked for again.</summary>
    private async Task RenewAsync(IStatusObserver observer)
    {
        (bool wasBehind, isBehind) = (isBehind, false);
        try
        {
            bool isNew = await grains.GetGrain<IStatusFeedGrain>(IStatusFeedGrain.Key).SubscribeAsync(observer);
            await AskAsync(isNew || wasBehind ? Held((await networks.CurrentAsync()).Network) : []);
        }
        catch
        {
            isBehind = true;
            throw;
        }
    }

    private Node[] Held(Network network)
    {
        lock (gate)
        {
            return [.. network.Nodes.Where(node => latest.ContainsKey(node.Id))];
        }
    }

    private async Task AskAsync(Node[] nodes)
    {
        foreach (Node[] batch in nodes.Chunk(AsksAtOnce))
        {
            await OnStatusesAsync(await Task.WhenAll(batch.Select(node => grains.Of(node).GetStatusAsync())));
        }
    }

    [LoggerMessage(LogLevel.Warning, "Live updates are interrupted: {Cause}")]
    private partial void LogFeedFailed(string cause);
}

internal static class LiveUpdates
{
    public static IServiceCollection AddLiveUpdates(this IServiceCollection services)
    {
        services.AddSignalR(hub =>
        {
            hub.MaximumReceiveMessageSize = ApiLimits.HubMessageBytes;
            hub.AddFilter<HubGuard>();
        });
        services.AddHostedService<ScenarioKeeper>().AddHostedService<StudyKeeper>().AddHostedService<ReserveKeeper>();
        services.AddSingleton<NoticeFeed>().AddHostedService(provider => provider.GetRequiredService<NoticeFeed>());
        return services.AddSingleton<TwinStatusSource>().AddSingleton<StatusBoard>().AddHostedService(provider => provider.GetRequiredService<StatusBoard>());
    }
}
