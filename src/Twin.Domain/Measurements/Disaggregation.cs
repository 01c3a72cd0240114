namespace Twin.Domain;

/// <summary>The rules that turn a node's meter and its children's observations into its own.</summary>
internal static class Disaggregation
{
    private const Quality OfGeneration = Quality.Provisional | Quality.Estimated | Quality.PartialGeneration;

    /// <summary>A generator's reading where there is one, and its modelled output elsewhere.</summary>
    public static Observations ForGenerator(Node generator, HalfHourRange range, Series readings, Series modelled)
    {
        HalfHour commissioned = generator.Commissioned is { } date ? HalfHour.StartOf(date) : range.Start;
        var points = new Observation[range.Length];
        for (HalfHour time = range.Start; time < range.End; time++)
        {
            (double export, Quality flags) =
                generator.Metered && !double.IsNaN(readings[time]) ? (readings[time], Quality.Measured)
                : time < commissioned ? (0, Quality.None)
                : (modelled[time], generator.Metered ? Quality.Provisional : Quality.Estimated);
            points[time - range.Start] = double.IsNaN(export) ? Observation.Missing : new Observation(0 - export, export, double.NaN, flags);
        }

        return new Observations(range.Start, points);
    }

    /// <summary>
    /// From its first reading on, a node reports its meter. Without one it reports its infeed transformers, or else the
    /// sum of its children.
    /// </summary>
    /// <param name="firstReading">Null for a node that has never had a reading.</param>
    /// <param name="observationsOf">A child's observations, by its id.</param>
    public static Observations ForNetworkNode(
        Network network, Node node, HalfHourRange range, Series readings, HalfHour? firstReading, Func<string, Observations> observationsOf)
    {
        Child[] Load(IEnumerable<Node> nodes) =>
            [.. nodes.Select(n => new Child(observationsOf(n.Id), n.IsGenerator, network.HasGeneration(n.Id)))];

        Child[] fed = Load(network.FedBy(node.Id)), infeeds = Load(network.InfeedsOf(node.Id));
        bool hasGeneration = network.HasGeneration(node.Id);

        // Generators alone are a node's whole flow only where no meter says that it has demand too.
        bool childrenAreWhole = fed.Any(child => !child.IsGenerator) || firstReading is null;
        var points = new Observation[range.Length];
        for (HalfHour time = range.Start; time < range.End; time++)
        {
            Observation below = Sum(fed, time, hasGeneration);
            points[time - range.Start] =
                time >= firstReading && (infeeds.Length == 0 || !double.IsNaN(readings[time])) ? Metered(readings[time], Quality.Measured, below)
                : infeeds.Length > 0 ? ThroughInfeeds(Sum(infeeds, time, hasGeneration: false), below, fed.Any(child => !child.IsGenerator))
                : childrenAreWhole ? below
                : Metered(double.NaN, Quality.None, below);
        }

        return new Observations(range.Start, points);
    }

    /// <summary>Where no transformer has a value the other children are shown, as partial, since they may not carry all the load.</summary>
    private static Observation ThroughInfeeds(Observation infeed, Observation below, bool hasLoads) =>
        double.IsNaN(infeed.Net) && hasLoads && !double.IsNaN(below.Net) ? below with { Flags = below.Flags | Quality.Partial } : Metered(infeed.Net, infeed.Flags, below);

    private static Observation Metered(double net, Quality flags, Observation below) => new(
        net,
        below.Generation,
        below.Has(Quality.Partial) ? double.NaN : net - below.Net,
        (double.IsNaN(net) ? Quality.None : flags) | (below.Flags & OfGeneration));

    private static Observation Sum(Child[] children, HalfHour time, bool hasGeneration)
    {
        double net = 0, generation = 0;
        int loads = 0, loadsKnown = 0, generationKnown = 0;
        Quality ofNet = Quality.Summed, ofGeneration = Quality.None;
        foreach (Child child in children)
        {
            Observation point = child.Observations[time];
            ofGeneration |= point.Flags & OfGeneration;
            bool generates = child.HasGeneration && !double.IsNaN(point.Generation);
            if (generates)
            {
                generation += point.Generation;
                generationKnown++;
            }
            else if (child.HasGeneration)
            {
                ofGeneration |= Quality.PartialGeneration;
            }

            loads += child.IsGenerator ? 0 : 1;
            if (double.IsNaN(point.Net))
            {
                // Only the child's demand is left out, so that net = underlying - generation still holds.
                net -= generates ? point.Generation : 0;
                ofNet |= Quality.Partial;
            }
            else
            {
                net += point.Net;
                loadsKnown += child.IsGenerator ? 0 : 1;
                ofNet |= point.Flags & ~OfGeneration;
            }
        }

        bool netKnown = loads > 0 ? loadsKnown > 0 : generationKnown > 0;
        bool generationUnknown = hasGeneration && generationKnown == 0;
        return new Observation(
            netKnown ? net : double.NaN,
            generationUnknown ? double.NaN : generation,
            double.NaN,
            (netKnown ? ofNet : Quality.None) | (generationUnknown ? Quality.None : ofGeneration));
    }

    private readonly record struct Child(Observations Observations, bool IsGenerator, bool HasGeneration);
}
