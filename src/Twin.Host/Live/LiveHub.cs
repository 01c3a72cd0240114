using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <summary>
/// Live updates. A subscription first sends the present state of its nodes, so a client that reconnects only has to
/// subscribe again. Clients hear <c>nodes</c>, <c>status</c>, <c>scenario</c> and <c>notice</c>.
/// </summary>
internal sealed class LiveHub(StatusBoard board, NoticeFeed notices, NetworkStore networks, ScenarioAccess scenarios, IGrainFactory grains) : Hub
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

    /// <summary>What a scenario changes at one node, or for null at every node that it touches.</summary>
    [Authorize(Permission.Read)]
    public Task SubscribeScenario(string scenario, string? node) => ExplainingAsync(async () =>
    {
        int revision = (await scenarios.StateAsync(scenario ?? "")).Scenario.Revision;
        LiveClient client = await AdmitAsync(new Subscription(node, WithSubtree: false, scenario));
        IScenarioGrain grain = grains.Scenario(scenario!);
        foreach ((string id, Models.Delta change) in node is null ? await grain.ChangesAsync() : new() { [node] = await grain.ChangeAtAsync(node) })
        {
            client.Offer(ScenarioUpdate.Of(scenario!, id, revision, change));
        }

        return true;
    });

    public void UnsubscribeScenario(string scenario) => board.Client(Context.ConnectionId).Remove(subscription => scenario is not null && subscription.Scenario == scenario);

    /// <summary>Adds one event or a list to a scenario, all or none.</summary>
    /// <returns>The scenario's revision with them.</returns>
    [Authorize(Permission.Simulate)]
    public Task<int> AddEvents(string scenario, JsonElement events) =>
        ExplainingAsync(async () => (await (await scenarios.OwnAsync(scenario ?? "", Context.User!)).AddAsync(ScenarioEventBody.ToEvents(events))).Scenario.Revision);

    /// <summary>Ends either kind of subscription to the node.</summary>
    public void Unsubscribe(string node) => board.Client(Context.ConnectionId).Remove(subscription => subscription.Node == node && subscription.Scenario is null);

    public void UnsubscribeAll()
    {
        board.Client(Context.ConnectionId).Remove(_ => true);
        notices.Forget(Context.ConnectionId);
    }

    /// <summary>SignalR hides the message of any other exception.</summary>
    private static async Task<T> ExplainingAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (InputException e)
        {
            throw new HubException(e.Message, e);
        }
    }

    private async Task AddAsync(Subscription subscription)
    {
        LiveClient client = await AdmitAsync(subscription);
        Network network = (await networks.CurrentAsync()).Network;
        await board.SendSnapshotAsync(client, subscription.Node is null ? network.Nodes : subscription.WithSubtree ? network.Subtree(subscription.Node) : [network[subscription.Node]]);
    }

    private async Task<LiveClient> AdmitAsync(Subscription subscription)
    {
        LiveClient client = board.Client(Context.ConnectionId);
        return Context.User!.Provider() is not null ? throw new HubException("a key with the role provider may subscribe only to events")
            : subscription.Node is { } id && (await networks.CurrentAsync()).Network.Find(id) is null ? throw new HubException($"node {InputException.Quote(id)} is not in the network")
            : client.TryAdd(subscription) ? client
            : throw new HubException($"a connection may have {ApiLimits.SubscriptionsOfAClient} subscriptions; subscribe to a subtree");
    }
}
