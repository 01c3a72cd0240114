namespace Twin.Domain;

/// <summary>A checked forest of nodes. Immutable.</summary>
internal sealed class Network
{
    public const int MostLevels = 32;

    private readonly Dictionary<string, Place> places = new(StringComparer.Ordinal);

    /// <exception cref="NetworkException">A duplicate id, an orphan, a cycle, a child of a generator, or too many levels.</exception>
    /// <exception cref="InputException">A node has a field out of range.</exception>
    public Network(IEnumerable<Node> nodes)
    {
        foreach (Node node in nodes)
        {
            if (!places.TryAdd(node.Checked().Id, new Place(node)))
            {
                throw new NetworkException(node.Id, "is a duplicate: each id may appear only once");
            }
        }

        Nodes = [.. places.Values.Select(place => place.Node).OrderBy(node => node.Id, StringComparer.Ordinal)];
        foreach (Node node in Nodes)
        {
            Link(node);
        }

        foreach (Node node in Nodes)
        {
            places[node.Id].Depth = MeasureDepth(node);
        }

        LevelsFromBottom = [.. Nodes.Where(CarriesFlow).GroupBy(node => places[node.Id].Depth).OrderByDescending(level => level.Key).Select(level => level.ToArray())];
        foreach (Node node in LevelsFromBottom.SelectMany(level => level))
        {
            Summarise(places[node.Id]);
        }
    }

    public static Network Empty { get; } = new([]);

    /// <summary>Every node, in ordinal order of id.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>The nodes that carry flow, grouped so that every child is in an earlier group than its parent.</summary>
    public IReadOnlyList<Node[]> LevelsFromBottom { get; }

    /// <exception cref="InputException">There is no such node.</exception>
    public Node this[string id] => Find(id) ?? throw new InputException($"node {InputException.Quote(id)} is not in the network");

    /// <summary>A portfolio's demand is part of the network's and is never added on top.</summary>
    public static bool CarriesFlow(Node node) => node.Kind != NodeKind.Portfolio;

    public Node? Find(string id) => places.GetValueOrDefault(id)?.Node;

    /// <exception cref="InputException">There is no such node, or it cannot have a meter.</exception>
    public Node NodeForReadings(string id) =>
        CarriesFlow(this[id]) ? this[id] : throw new InputException($"node '{id}' is a portfolio, which has no network meter");

    /// <exception cref="InputException">There is no such node, or it is of another kind.</exception>
    public Node Portfolio(string id) => Find(id) is not { } node ? throw new InputException($"portfolio {InputException.Quote(id)} is not in the network; add it as a node of kind portfolio")
        : CarriesFlow(node) ? throw new InputException($"node '{id}' is a {node.Kind.Name()}, not a portfolio")
        : node;

    /// <summary>In ordinal order of id, so that sums are the same wherever they are made.</summary>
    public IReadOnlyList<Node> ChildrenOf(string id) => places[id].Children;

    /// <summary>The children whose flows add up to the node's.</summary>
    public IReadOnlyList<Node> FedBy(string id) => places[id].Fed;

    /// <summary>
    /// Childless transformers that stand beside other children. They carry the same power as those children, so they
    /// serve as the node's meter and are not added to them.
    /// </summary>
    public IReadOnlyList<Node> InfeedsOf(string id) => places[id].Infeeds;

    public bool IsInfeed(Node node) => node is { Kind: NodeKind.Transformer, Parent: { } parent } && InfeedsOf(parent).Contains(node);

    /// <summary>The node, and each one above that its flow adds to. An infeed's adds to none.</summary>
    public IEnumerable<Node> FlowPath(string id) => IsInfeed(this[id]) ? [this[id]] : PathToRoot(id);

    /// <summary>Whether the node is a generator or has one below it.</summary>
    public bool HasGeneration(string id) => places[id].HasGeneration;

    /// <summary>Whether a metered generator, whose readings come days late, is at or below the node.</summary>
    public bool HasMeteredGeneration(string id) => places[id].HasMeteredGeneration;

    /// <summary>Whether the node is a portfolio or has one below it.</summary>
    public bool HasPortfolios(string id) => !CarriesFlow(this[id]) || places[id].HasPortfolios;

    /// <summary>The node, its parent, and so on to the root.</summary>
    public IEnumerable<Node> PathToRoot(string id)
    {
        for (Node? node = this[id]; node is not null; node = node.Parent is null ? null : places[node.Parent].Node)
        {
            yield return node;
        }
    }

    /// <summary>The node and everything below it, parents first.</summary>
    public IEnumerable<Node> Subtree(string id) => ChildrenOf(id).SelectMany(child => Subtree(child.Id)).Prepend(this[id]);

    /// <summary>The node's own site, else its nearest ancestor's, else the first one below it.</summary>
    public string? WeatherSiteOf(string id) => Related(id).Select(node => node.WeatherSite).FirstOrDefault(site => site is not null);

    /// <summary>The node's own position, else its nearest ancestor's, else the first one below it.</summary>
    public GeoPoint? LocationOf(string id) => Related(id).Select(node => node.Location).FirstOrDefault(at => at is not null);

    /// <summary>This network with the nodes added, each replacing any with its id.</summary>
    public Network With(IReadOnlyCollection<Node> nodes)
    {
        if (nodes.FirstOrDefault(node => Find(node.Id) is { } old && Family(old) != Family(node)) is { } changed)
        {
            throw new NetworkException(changed.Id, $"is a {this[changed.Id].Kind.Name()} and cannot become a {changed.Kind.Name()}: its readings would change their meaning");
        }

        var replaced = nodes.Select(node => node.Id).ToHashSet(StringComparer.Ordinal);
        return new Network(Nodes.Where(node => !replaced.Contains(node.Id)).Concat(nodes));

        static (bool, bool) Family(Node node) => (node.IsGenerator, CarriesFlow(node));
    }

    public Network Without(string id) => ChildrenOf(this[id].Id) is [var child, ..]
        ? throw new NetworkException(id, $"cannot be removed: it would leave '{child.Id}' an orphan")
        : new Network(Nodes.Where(node => node.Id != id));

    private IEnumerable<Node> Related(string id)
    {
        foreach (Node node in PathToRoot(id))
        {
            yield return node;
        }

        foreach (Node node in Subtree(id))
        {
            yield return node;
        }
    }

    private void Link(Node node)
    {
        if (node.Parent is null)
        {
            return;
        }

        if (!places.TryGetValue(node.Parent, out Place? parent))
        {
            throw new NetworkException(node.Id, $"is an orphan: its parent {InputException.Quote(node.Parent)} is not in the network");
        }

        if (parent.Node.Kind is NodeKind.Generator or NodeKind.Portfolio)
        {
            throw new NetworkException(node.Id, $"cannot hang from '{node.Parent}': a {parent.Node.Kind.Name()} has no children");
        }

        parent.Children.Add(node);
    }

    private int MeasureDepth(Node node)
    {
        List<string> path = [];
        foreach (Node above in PathToRoot(node.Id))
        {
            int seen = path.IndexOf(above.Id);
            path.Add(above.Id);
            if (seen >= 0)
            {
                throw new NetworkException(above.Id, $"is in a cycle: {string.Join(" > ", path.Skip(seen))}");
            }

            if (path.Count > MostLevels)
            {
                throw new NetworkException(node.Id, $"is in a cycle or is more than {MostLevels} levels deep");
            }
        }

        return path.Count - 1;
    }

    private void Summarise(Place place)
    {
        Node[] flows = [.. place.Children.Where(CarriesFlow)];
        bool IsBareTransformer(Node node) => node.Kind == NodeKind.Transformer && places[node.Id].Fed.Length == 0;
        place.Infeeds = flows.Any(node => node.Kind != NodeKind.Transformer) ? [.. flows.Where(IsBareTransformer)] : [];
        place.Fed = place.Infeeds.Length == 0 ? flows : [.. flows.Where(node => !IsBareTransformer(node))];
        place.HasPortfolios = place.Children.Exists(node => HasPortfolios(node.Id));
        place.HasGeneration = place.Node.IsGenerator || flows.Any(node => HasGeneration(node.Id));
        place.HasMeteredGeneration = place.Node is { IsGenerator: true, Metered: true } || flows.Any(node => HasMeteredGeneration(node.Id));
    }

    private sealed class Place(Node node)
    {
        public Node Node => node;

        public List<Node> Children { get; } = [];

        public Node[] Fed { get; set; } = [];

        public Node[] Infeeds { get; set; } = [];

        public int Depth { get; set; }

        public bool HasPortfolios { get; set; }

        public bool HasGeneration { get; set; }

        public bool HasMeteredGeneration { get; set; }
    }
}

/// <summary>A node that breaks the network's shape.</summary>
internal sealed class NetworkException(string nodeId, string fault) : InputException($"node '{nodeId}' {fault}")
{
    public string NodeId => nodeId;
}
