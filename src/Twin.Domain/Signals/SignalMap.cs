namespace Twin.Domain;

/// <summary>All the signals of a network. An id may appear more than once, for different dates or nodes. Immutable.</summary>
internal sealed class SignalMap
{
    private readonly ILookup<string, Signal> byId, byNode;

    /// <exception cref="InputException">An id would be counted twice at a node, or a current has no voltage.</exception>
    public SignalMap(IEnumerable<Signal> signals)
    {
        Signals = [.. signals.OrderBy(signal => signal.Id, StringComparer.Ordinal).ThenBy(signal => signal.InService.Start)];
        (byId, byNode) = (Signals.ToLookup(signal => signal.Id), Signals.ToLookup(signal => signal.Node));
        foreach (Signal signal in Signals)
        {
            if (byId[signal.Id].Count(other => other.Node == signal.Node && other.Circuit == signal.Circuit && !other.InService.Intersect(signal.InService).IsEmpty) > 1)
            {
                throw new InputException($"signal '{signal.Id}' is mapped to node '{signal.Node}' twice for the same dates");
            }

            if (signal is { Unit.Quantity: Quantity.Current, Kv: null } && !byNode[signal.Node].Any(other => other.Circuit == signal.Circuit && other.Unit.Quantity == Quantity.Voltage))
            {
                throw new InputException($"signal '{signal.Id}' is a current, so it needs a kv, or a voltage signal on the same node and circuit");
            }
        }
    }

    public static SignalMap Empty { get; } = new([]);

    public IReadOnlyList<Signal> Signals { get; }

    public IEnumerable<Signal> WithId(string id) => byId[id];

    public IEnumerable<Signal> OfNode(string node) => byNode[node];

    /// <summary>This map with the signals added, replacing all that have their ids.</summary>
    public SignalMap With(IReadOnlyCollection<Signal> signals)
    {
        var replaced = signals.Select(signal => signal.Id).ToHashSet();
        return new SignalMap(Signals.Where(signal => !replaced.Contains(signal.Id)).Concat(signals));
    }
}
