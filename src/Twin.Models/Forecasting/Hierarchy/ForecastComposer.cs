namespace Twin.Models;

/// <summary>Puts a node's forecast together from its own model and its children's forecasts.</summary>
internal static class ForecastComposer
{
    private const string Partial = "partial: no forecast for ", PartialGeneration = "partial: no generation forecast for ", Guessed = "borrowed-below: no readings yet, so an estimate for ", Older = "older: an earlier issue stands in for ";
    private const int MostNames = 20;

    private static readonly ForecastModel[] Models = Enum.GetValues<ForecastModel>();

    /// <summary>
    /// Null where there is nothing to sum. A forecast from another issue is used where it overlaps, and its nearest day
    /// is repeated over the rest; one that does not overlap counts as absent.
    /// </summary>
    public static SharedForecast? Compose(Network network, Node node, HalfHour issued, OwnForecast? own, Func<string, SharedForecast?> forecastOfChild)
    {
        var range = HalfHourRange.Of(issued, NodeForecast.Horizon);
        bool Overlaps(HalfHour other) => Math.Abs(other - issued) < NodeForecast.Horizon;
        own = own is not null && Overlaps(own.Issued) ? own : null;
        Child Find(Node child) => new(child, forecastOfChild(child.Id) is { } shared && Overlaps(shared.Issued) ? shared : null);
        Child[] children = [.. network.FedBy(node.Id).Select(Find)];
        SharedForecast[] parts = [.. children.Select(child => child.Shared).OfType<SharedForecast>()];
        if (own is null && parts.Length == 0)
        {
            return null;
        }

        UncertainCurve? Own(ForecastModel model) => UncertainCurve.Sum([own?[model]], range);
        UncertainCurve? DemandBelow(ForecastModel model) => UncertainCurve.Sum(parts.Select(part => part.Flows[model].Demand), range);
        Dictionary<ForecastModel, Flows> flows = Models.ToDictionary(model => model, model => node.IsGenerator
            ? new Flows(null, Own(model))
            : new Flows(Own(model) ?? DemandBelow(model), UncertainCurve.Sum(parts.Select(part => part.Flows[model].Generation), range)));

        Series remainder = Series.Empty;
        if (own is not null && children.All(child => child.Node.IsGenerator || child.IsWhole) && DemandBelow(ForecastModel.Best) is { } below)
        {
            UncertainCurve direct = flows[ForecastModel.Best].Demand!;
            bool reconciles = own.Remainder is not null && parts.All(part => part.Issued == issued);
            flows[ForecastModel.Best] = flows[ForecastModel.Best] with { Demand = reconciles ? Reconciliation.Combine(direct, UncertainCurve.Sum([below, own.Remainder], range)!) : direct };
            remainder = flows[ForecastModel.Best].Demand!.Mw.Minus(below.Mw);
        }

        Provenance provenance = own?.Provenance ?? OfSum(parts);
        Child[] carriers = network.InfeedsOf(node.Id) is { Count: > 0 } infeeds ? [.. infeeds.Select(Find)] : own is null ? children : [];
        return new SharedForecast(
            issued,
            provenance with { Fallbacks = [.. provenance.Fallbacks, .. Shortfalls(network, node, issued, own, children)] },
            flows,
            node.IsGenerator ? own!.CapacityMw : double.PositiveInfinity,
            own?.Reactive?.At(flows[ForecastModel.Best].Net(range)) ?? ReactiveSum(carriers, range),
            remainder);
    }

    /// <summary>Empty unless every load has a reactive forecast. A generator without one is taken to run at unity power factor.</summary>
    private static Series ReactiveSum(Child[] children, HalfHourRange range)
    {
        Series[] known = [.. children.Select(child => child.Shared?.Mvar).OfType<Series>().Where(mvar => mvar.Length > 0)];
        return known.Length > 0 && children.All(child => child.Node.IsGenerator || child.Shared?.Mvar.Length > 0) ? SeriesExtensions.Total(range, known) : Series.Empty;
    }

    private static Provenance OfSum(SharedForecast[] parts) =>
        new("sum", [], default, parts.Max(part => part.Provenance.LastReading), null, parts.Max(part => part.Provenance.WeatherIssued));

    /// <summary>What is absent or old here, and below as far as it reaches this node: a node's own model covers the demand below it.</summary>
    private static IEnumerable<string> Shortfalls(Network network, Node node, HalfHour issued, OwnForecast? own, Child[] children)
    {
        children = [.. children.Where(child => own is null || network.HasGeneration(child.Node.Id))];
        Node[] absent = [.. children.Where(child => child.Shared is null).Select(child => child.Node)];
        IEnumerable<Node> older = children.Where(child => child.Shared?.Issued < issued).Select(child => child.Node);
        IEnumerable<string> fromBelow = children
            .SelectMany(child => child.Shared?.Provenance.Fallbacks ?? [])
            .Where(label => Is(label, PartialGeneration) || Is(label, Older) || (own is null && (Is(label, Partial) || Is(label, Guessed))));
        return Label(Partial, absent.Where(child => own is null && !child.IsGenerator))
            .Concat(Label(PartialGeneration, absent.Where(child => network.HasGeneration(child.Id))))
            .Concat(Label(Guessed, children.Where(child => own is null && child.Shared is { Provenance: { Method: not "sum", LastReading: null } } && !child.Node.IsGenerator).Select(child => child.Node)))
            .Concat(Label(Older, own?.Issued < issued ? older.Prepend(node) : older))
            .Concat(fromBelow.OrderBy(label => Is(label, Older)).Take(MostNames));
    }

    private static bool Is(string label, string kind) => label.StartsWith(kind, StringComparison.Ordinal);

    private static string[] Label(string kind, IEnumerable<Node> nodes)
    {
        string[] ids = [.. nodes.Select(node => node.Id)];
        return ids.Length == 0 ? [] : [kind + string.Join(", ", ids.Take(MostNames)) + (ids.Length > MostNames ? $" and {ids.Length - MostNames} more" : "")];
    }

    private sealed record Child(Node Node, SharedForecast? Shared)
    {
        public bool IsWhole => Shared?.Provenance.Fallbacks.Any(label => Is(label, Partial)) == false;
    }
}
