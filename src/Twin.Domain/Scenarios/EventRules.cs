namespace Twin.Domain;

/// <summary>What makes an event possible.</summary>
internal static class EventRules
{
    private const int MostTargets = 20, MostNodesForWeather = 3000;
    private const double Most = Reading.LargestMw;

    /// <param name="earlier">The scenario's events before it.</param>
    /// <exception cref="InputException">Names what is impossible.</exception>
    public static void Check(ScenarioEvent sent, Network network, IEnumerable<ScenarioEvent> earlier)
    {
        CheckSizes(sent);
        Node node = network[sent.Node];
        string? fault = sent.Type switch
        {
            EventType.FlexibilityEvent => null,
            _ when !Network.CarriesFlow(node) => "is a portfolio, which carries no flow of its own",
            EventType.GeneratorOutage or EventType.Curtailment => node.IsGenerator ? null : "is not a generator",
            EventType.TransformerOutage => node is { Kind: NodeKind.Transformer, Parent: not null } ? null : "is not a transformer with a parent",
            EventType.NewRating => null,
            _ when network.IsInfeed(node) => $"only carries the flow of '{node.Parent}'; put the event there",
            EventType.WeatherChange => network.Subtree(node.Id).Skip(MostNodesForWeather).Any() ? $"has over {MostNodesForWeather:N0} nodes below it; change the weather of a part" : null,
            EventType.LoadTransfer => null,
            _ => node.IsGenerator ? "is a generator; put the event on the node that it hangs from" : null,
        };
        if (fault is not null)
        {
            throw new InputException($"node '{node.Id}' {fault}");
        }

        ScenarioEvent[] transfers = [.. earlier.Where(other => other.Type == EventType.LoadTransfer && !other.Span.Intersect(sent.Span).IsEmpty)];
        foreach (Node target in (sent.Targets ?? []).Select(target => network[target.Node]))
        {
            if (target.IsGenerator || !Network.CarriesFlow(target) || network.IsInfeed(target))
            {
                throw new InputException($"node '{target.Id}' cannot take load: it is a {target.Kind.Name()}");
            }

            if (Suppliers(target.Id, network, transfers).Contains(node.Id))
            {
                throw new InputException($"a transfer from '{node.Id}' to '{target.Id}' makes a cycle: '{target.Id}' is itself fed through '{node.Id}' then");
            }
        }
    }

    /// <summary>The node, and every one that its power may come through.</summary>
    private static HashSet<string> Suppliers(string id, Network network, ScenarioEvent[] transfers)
    {
        HashSet<string> found = [];
        for (var next = new Stack<string>([id]); next.TryPop(out string? one);)
        {
            foreach (Node above in network.Find(one) is null ? [] : network.PathToRoot(one).TakeWhile(node => found.Add(node.Id)))
            {
                transfers.Where(transfer => transfer.Node == above.Id).SelectMany(transfer => transfer.Targets!).ToList().ForEach(target => next.Push(target.Node));
            }
        }

        return found;
    }

    private static void CheckSizes(ScenarioEvent sent)
    {
        Dictionary<string, object?> unread = new()
        {
            ["mw"] = sent.Mw,
            ["mwh"] = sent.Mwh,
            ["share"] = sent.Share,
            ["factor"] = sent.Factor,
            ["count"] = sent.Count,
            ["fuel"] = sent.Fuel,
            ["targets"] = sent.Targets,
            ["temperatureC"] = sent.TemperatureC,
            ["irradianceFactor"] = sent.IrradianceFactor,
            ["windFactor"] = sent.WindFactor,
            ["direction"] = sent.Direction,
            ["priceGbpKwh"] = sent.PriceGbpKwh,
            ["provider"] = sent.Provider,
        };
        foreach ((string name, bool needed, double lowest, double highest) in Fields(sent.Type))
        {
            unread.Remove(name, out object? value);
            if ((needed && value is null) || (value is double size && !(size >= lowest && size <= highest)) || value is string { Length: > Node.LongestName })
            {
                throw new InputException(value is null ? $"{name} is missing" : value is double ? $"{name} must be from {lowest} to {highest}, not {value}" : $"{name} is too long");
            }
        }

        string? fault = unread.FirstOrDefault(field => field.Value is not null).Key is { } extra ? $"{extra} does not apply to it"
            : sent.Type == EventType.WeatherChange && (sent.TemperatureC ?? sent.IrradianceFactor ?? sent.WindFactor) is null ? "it needs temperatureC, irradianceFactor or windFactor"
            : sent.Targets is { } targets && (targets.Length is 0 or > MostTargets || targets.Any(target => !(target.Share > 0)) || targets.Sum(target => target.Share) > 1 + 1e-9)
                ? $"it needs 1 to {MostTargets} targets, with shares above 0 that add up to at most 1"
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private static (string Name, bool Needed, double Lowest, double Highest)[] Fields(EventType type) => type switch
    {
        EventType.GeneratorOutage => [("share", false, 0, 1)],
        EventType.Curtailment or EventType.SolarUptake or EventType.NewRating => [("mw", true, 0, Most)],
        EventType.NewConnection => [("mw", true, 0, Most), ("fuel", true, 0, 0)],
        EventType.LoadStep => [("mw", true, -Most, Most)],
        EventType.LoadScale => [("factor", true, 0, 100)],
        EventType.EvUptake or EventType.HeatPumpUptake => [("count", true, 0, 1e8)],
        EventType.Battery => [("mw", true, 0, Most), ("mwh", true, 0, 100 * Most)],
        EventType.LoadTransfer => [("targets", true, 0, 0)],
        EventType.WeatherChange => [("temperatureC", false, -30, 30), ("irradianceFactor", false, 0, 3), ("windFactor", false, 0, 5)],
        EventType.FlexibilityEvent => [("direction", true, 0, 0), ("priceGbpKwh", true, 0, EventTerms.HighestPriceGbpKwh), ("mw", false, 1e-6, Most), ("provider", false, 0, 0)],
        _ => [],
    };
}
