using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <summary>
/// Live updates. A subscription first sends the present state of its nodes, so a client that reconnects only has to
/// subscribe again. Clients hear <c>nodes</c>, <c>status</c> and <c>notice</c>.
/// </summary>
internal sealed class LiveHub(StatusBoard board, NoticeFeed notices, NetworkStore networks) : Hub
{
    public override Task OnConnectedAsync() => board.ConnectAsync(Context.ConnectionId, Clients.Caller);

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        board.Disconnect(Context.ConnectionId);
        notices.Forget(Context.ConnectionId);
        return Task.CompletedTask;
    }

    /// <summary>One node.</summary>
    public Task Subscribe(string node) => AddAsync(new Subscription(node ?? "", WithSubtree: false));

    /// <summary>A node and everything below it, now or later.</summary>
    public Task SubscribeSubtree(string node) => AddAsync(new Subscription(node ?? "", WithSubtree: true));

    /// <summary>Every node, now or later.</summary>
    public Task SubscribeAll() => AddAsync(Subscription.All);

    /// <summary>Notices of flexibility events: a provider's own, or for anyone else all.</summary>
    /// <param name="after">The last sequence number that was heard, to catch up from. Null starts from now.</param>
    public Task SubscribeEvents(long? after) => notices.ListenAsync(Context.ConnectionId, Clients.Caller, Context.User!.Provider(), after);

    /// <summary>Ends either kind of subscription to the node.</summary>
    public void Unsubscribe(string node) => board.Client(Context.ConnectionId).Remove(subscription => subscription.Node == node);

    public void UnsubscribeAll()
    {
        board.Client(Context.ConnectionId).Remove(_ => true);
        notices.Forget(Context.ConnectionId);
    }

    private async Task AddAsync(Subscription subscription)
    {
        if (Context.User!.Provider() is not null)
        {
            throw new HubException("a key with the role provider may subscribe only to events");
        }

        Network network = (await networks.CurrentAsync()).Network;
        if (subscription.Node is { } id && network.Find(id) is null)
        {
            throw new HubException($"node {InputException.Quote(id)} is not in the network");
        }

        LiveClient client = board.Client(Context.ConnectionId);
        if (!client.TryAdd(subscription))
        {
            throw new HubException($"a connection may have {ApiLimits.SubscriptionsOfAClient} subscriptions; subscribe to a subtree");
        }

        await board.SendSnapshotAsync(client, subscription.Node is null ? network.Nodes : subscription.WithSubtree ? network.Subtree(subscription.Node) : [network[subscription.Node]]);
    }
}
