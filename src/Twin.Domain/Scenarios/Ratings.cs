namespace Twin.Domain;

/// <summary>The flow that each node may carry, in either direction, under some events.</summary>
internal sealed class Ratings(Network network, IEnumerable<ScenarioEvent> events)
{
    private readonly ILookup<string, ScenarioEvent> changes = events.Where(change => change.Type is EventType.NewRating or EventType.TransformerOutage).ToLookup(change => change.Node);

    /// <summary>The nodes whose limits the events alter.</summary>
    public IEnumerable<string> Changed => changes.Select(own => network.Find(own.Key)).OfType<Node>()
        .SelectMany(node => node is { Kind: NodeKind.Transformer, Parent: { } parent } ? new[] { node.Id, parent } : [node.Id]);

    /// <summary>Whether the node has two or more transformers, all rated, so that it can be held to what is left after losing the largest.</summary>
    public bool IsFirm(Node node) => Transformers(node) is { Length: >= 2 } all && all.All(transformer => transformer.RatingMw is not null);

    public bool IsOut(Node node, HalfHour time) => changes[node.Id].Any(change => change.Type == EventType.TransformerOutage && change.Span.Contains(time));

    /// <summary>
    /// The node's rating, or its firm capacity if that is less. While a transformer is out, the others' whole capacity stands
    /// in for the latter. It is missing where nothing is rated.
    /// </summary>
    public Series LimitOf(Node node, HalfHourRange range)
    {
        Node[] transformers = Transformers(node) is var all && all.All(transformer => transformer.RatingMw is not null) ? all : [];
        double At(HalfHour time)
        {
            double[] inService = [.. transformers.Where(transformer => !IsOut(transformer, time)).Select(transformer => Nameplate(transformer, time))];
            double through = transformers.Length == 0 ? double.NaN : inService.Sum() - (inService.Length == transformers.Length && inService.Length > 1 ? inService.Max() : 0);
            return IsOut(node, time) ? 0 : double.MinNumber(Nameplate(node, time), through);
        }

        return transformers.Append(node).Any(one => changes.Contains(one.Id)) ? Series.From(range, At) : Series.Constant(range, At(range.Start));
    }

    private Node[] Transformers(Node node) => [.. network.ChildrenOf(node.Id).Where(child => child.Kind == NodeKind.Transformer)];

    private double Nameplate(Node node, HalfHour time) =>
        changes[node.Id].LastOrDefault(change => change.Type == EventType.NewRating && change.Span.Contains(time))?.Mw ?? node.RatingMw ?? double.NaN;
}
