using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Records real transfers, and carries out the planned ones when their time comes.</summary>
internal sealed class Reconfiguration(NetworkStore networks, Counters counters, TwinClock clock)
{
    private const int MostMoves = 10_000;

    /// <summary>A repeat changes nothing.</summary>
    /// <exception cref="InputException">It is refused, and nothing is stored.</exception>
    public Task MoveAsync(string node, string parent, HalfHour at) => ChangeAsync(before =>
    {
        Move? last = before.Moves.LastOrDefault(move => move.Node == node);
        if (last?.At == at && last.ToParent == parent)
        {
            return before.Moves;
        }

        // Each planned move must be possible in the network that the ones before it leave.
        var added = new Move(node, last is { IsApplied: false } ? last.ToParent : before.Network[node].Parent, parent, at, IsApplied: false);
        Move[] moves = [.. before.Moves.Append(added).OrderBy(move => move.At)];
        _ = moves.Where(move => !move.IsApplied && before.Network.Find(move.Node) is not null).Aggregate(before.Network, (network, move) => move.ApplyTo(network));
        return last?.At >= at ? throw new ConflictException($"node '{node}' has a move at {last.At}; a new one must be later")
            : added.FromParent == parent ? throw new InputException($"node '{node}' already hangs from '{parent}' then")
            : moves.Length > MostMoves ? throw new InputException($"the network has reached the limit of {MostMoves:N0} moves")
            : moves;
    });

    /// <summary>Withdraws the node's moves that are still to come.</summary>
    public Task WithdrawAsync(string node) => ChangeAsync(before => [.. before.Moves.Where(move => move.IsApplied || move.Node != node)]);

    public async Task ApplyDueAsync() =>
        await ((await networks.CurrentAsync()).Moves.Any(move => !move.IsApplied && move.At <= clock.Current) ? ChangeAsync(before => before.Moves) : Task.CompletedTask);

    /// <summary>A planned move that the network no longer allows is dropped.</summary>
    private static (Network, IReadOnlyList<Move>) Apply(Network network, IReadOnlyList<Move> moves, HalfHour now)
    {
        List<Move> kept = [];
        foreach (Move move in moves)
        {
            try
            {
                bool due = !move.IsApplied && move.At <= now;
                Move done = due ? move with { FromParent = network[move.Node].Parent, IsApplied = true } : move;
                network = due ? move.ApplyTo(network) : network;
                kept.Add(done);
            }
            catch (InputException)
            {
                continue;
            }
        }

        return (network, kept);
    }

    private async Task ChangeAsync(Func<StoredNetwork, IReadOnlyList<Move>> change)
    {
        (StoredNetwork before, StoredNetwork after) = await networks.ChangeWithMovesAsync(stored => Apply(stored.Network, change(stored), clock.Current));
        await (before.Network == after.Network ? Task.CompletedTask : counters.IncrementAsync(Counter.RunRequests));
    }
}
