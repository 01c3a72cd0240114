using System.Collections.Immutable;
using Microsoft.AspNetCore.SignalR;

namespace Twin.Host;

/// <param name="Node">Null for every node.</param>
/// <param name="Scenario">Null for the live twin.</param>
internal readonly record struct Subscription(string? Node, bool WithSubtree, string? Scenario = null)
{
    public static Subscription All { get; } = new(null, WithSubtree: true);
}

/// <summary>One connection's subscriptions and outbox. Only the latest of anything waits, so a slow client holds nobody up.</summary>
internal sealed class LiveClient(IClientProxy connection)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, NodeStatus> waitingNodes = [];
    private readonly Dictionary<(string, string), ScenarioUpdate> waitingScenarios = [];
    private ImmutableHashSet<Subscription> subscriptions = [];
    private TwinStatus? waitingStatus;
    private bool sending;

    public bool TryAdd(Subscription subscription)
    {
        bool hasRoom = subscriptions.Count < ApiLimits.SubscriptionsOfAClient || subscriptions.Contains(subscription);
        subscriptions = hasRoom ? subscriptions.Add(subscription) : subscriptions;
        return hasRoom;
    }

    public void Remove(Func<Subscription, bool> which) => subscriptions = subscriptions.Except(subscriptions.Where(which));

    public bool Wants(Network network, string id)
    {
        ImmutableHashSet<Subscription> now = subscriptions;
        return now.Contains(Subscription.All) || now.Contains(new Subscription(id, WithSubtree: false))
            || (!now.IsEmpty && network.PathToRoot(id).Any(node => now.Contains(new Subscription(node.Id, WithSubtree: true))));
    }

    public void Send(IEnumerable<NodeStatus> statuses) => Queue(() =>
    {
        foreach (NodeStatus status in statuses)
        {
            waitingNodes[status.Id] = status;
        }
    });

    public void Offer(ScenarioUpdate update)
    {
        if (subscriptions.Contains(new Subscription(update.Node, false, update.Scenario)) || subscriptions.Contains(new Subscription(null, false, update.Scenario)))
        {
            Queue(() => waitingScenarios[(update.Scenario, update.Node)] = update);
        }
    }

    public void Send(TwinStatus status) => Queue(() => waitingStatus = status);

    private void Queue(Action add)
    {
        lock (gate)
        {
            add();
            if (!sending && (waitingStatus is not null || waitingNodes.Count + waitingScenarios.Count > 0))
            {
                sending = true;
                _ = Task.Run(SendWaitingAsync);
            }
        }
    }

    /// <summary>SignalR ends a connection that cannot be written to, and does not throw for it.</summary>
    private async Task SendWaitingAsync()
    {
        while (true)
        {
            TwinStatus? status;
            NodeStatus[] nodes;
            ScenarioUpdate[] scenarios;
            lock (gate)
            {
                (status, nodes, scenarios, waitingStatus) = (waitingStatus, [.. waitingNodes.Values], [.. waitingScenarios.Values], null);
                waitingScenarios.Clear();
                waitingNodes.Clear();
                sending = status is not null || nodes.Length + scenarios.Length > 0;
                if (!sending)
                {
                    return;
                }
            }

            if (status is not null)
            {
                await connection.SendAsync("status", status);
            }

            if (scenarios.Length > 0)
            {
                await connection.SendAsync("scenario", scenarios);
            }

            if (nodes.Length > 0)
            {
                await connection.SendAsync("nodes", Array.ConvertAll(nodes, NodeUpdate.From));
            }
        }
    }
}
