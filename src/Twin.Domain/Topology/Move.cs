namespace Twin.Domain;

/// <summary>A real transfer: from a time on, a node and all below it hang from another parent.</summary>
/// <param name="IsApplied">False while it is still to come.</param>
internal sealed record Move(string Node, string? FromParent, string ToParent, HalfHour At, bool IsApplied)
{
    /// <exception cref="InputException">The parent is unknown, or the move would make a cycle.</exception>
    public Network ApplyTo(Network network) => network.With([network[Node] with { Parent = network[ToParent].Id }]);
}

/// <summary>A span of time in which a node's surroundings had one shape.</summary>
internal sealed record Era(HalfHourRange Range, Network Network);

/// <summary>The network as it was, from how it is and the moves that led there.</summary>
/// <param name="applied">In order of time.</param>
internal sealed class NetworkHistory(Network present, IReadOnlyList<Move> applied)
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, Network> before = [];

    /// <summary>The moves that took flow into the node, as 1, or out of it, as -1.</summary>
    public IEnumerable<(Move Move, int Sign)> Crossing(string id) =>
        from move in applied
        let sign = (Leads(move.ToParent, id, move) ? 1 : 0) - (Leads(move.FromParent, id, move) ? 1 : 0)
        where sign != 0 && present.Find(move.Node) is not null
        select (move, sign);

    /// <summary>All of time, cut wherever the node's children changed, or whether it or they had generation may have.</summary>
    public IReadOnlyList<Era> ErasOf(string id)
    {
        bool Matters(Move move) => move.FromParent == id || move.ToParent == id || Crossing(id).Any(crossed => crossed.Move == move)
            || present.ChildrenOf(id).Any(child => Leads(move.ToParent, child.Id, move) != Leads(move.FromParent, child.Id, move));
        List<Era> eras = [];
        HalfHour start = HalfHour.Supported.Start;
        foreach ((int index, Move move) in applied.Index().Where(entry => Matters(entry.Item)))
        {
            eras.Add(new Era(new HalfHourRange(start, move.At), Before(index)));
            start = move.At;
        }

        return [.. eras.Where(era => !era.Range.IsEmpty), new Era(new HalfHourRange(start, HalfHour.Supported.End), present)];
    }

    /// <summary>Whether a node was at or below another at the time of the move.</summary>
    private bool Leads(string? from, string above, Move when)
    {
        for (int level = 0; from is not null && from != above && level < Network.MostLevels; level++)
        {
            from = applied.FirstOrDefault(later => later.Node == from && later.At > when.At) is { } next ? next.FromParent : present.Find(from)?.Parent;
        }

        return from == above;
    }

    private Network Before(int index)
    {
        lock (gate)
        {
            return before.GetValueOrDefault(index) ?? (before[index] = Undo([.. applied.Skip(index).DistinctBy(move => move.Node).Where(move => present.Find(move.Node) is not null)]));
        }
    }

    /// <summary>A later correction of the network can make its past impossible. The correction then stands.</summary>
    private Network Undo(Move[] moves)
    {
        try
        {
            return present.With([.. moves.Select(move => present[move.Node] with { Parent = move.FromParent is { } old ? present.Find(old)?.Id : null })]);
        }
        catch (NetworkException)
        {
            return present;
        }
    }
}
