namespace Twin.Models;

/// <summary>Puts a node's forecast together from its own model and its children's forecasts.</summary>
internal static class ForecastComposer
{
    private const string Partial = "partial: no forecast for ", PartialGeneration = "partial: no generation forecast for ", Older = "older: an earlier issue stands in for ";
    private const int MostNames = 20;

    private static readonly ForecastModel[] Models = [ForecastModel.Original, ForecastModel.Optimised];

    /// <summary>
    /// Null where there is nothing to sum. A forecast from another issue is used where it overlaps, and its nearest day
    /// is repeated over the rest; one that does not overlap counts as absent.
    /// </summary>
    public static SharedForecast? Compose(Network network, Node node, HalfHour issued, OwnForecast? own, Func<string, SharedForecast?> forecastOfChild)
    {
        var range = HalfHourRange.Of(issued, NodeForecast.Horizon);
        bool Overlaps(HalfHour other) => Math.Abs(other - issued) < NodeForecast.Horizon;
        own = own is not null && Overlaps(own.Issued) ? own : null;
        Child[] children = [.. network.FedBy(node.Id)
            .Where(child => own is null || network.HasGeneration(child.Id))
            .Select(child => new Child(child, forecastOfChild(child.Id) is { } shared && Overlaps(shared.Forecast.Issued) ? shared : null))];
        SharedForecast[] parts = [.. children.Select(child => child.Shared).OfType<SharedForecast>()];
        if (own is null && parts.Length == 0)
        {
            return null;
        }

        Provenance provenance = own?.Provenance ?? OfSum(parts);
        provenance = provenance with { Fallbacks = [.. provenance.Fallbacks, .. Shortfalls(network, node, issued, own, children)] };
        if (node.IsGenerator)
        {
            return OfGenerator(range, own!, provenance);
        }

        ErrorSamples? generationErrors = ErrorSamples.Sum(parts.Select(part => part.GenerationErrors).OfType<ErrorSamples>(), range);
        Dictionary<ForecastModel, ForecastCurves> curves = [];
        Dictionary<ForecastModel, ErrorSamples> netErrors = [];
        foreach (ForecastModel model in Models)
        {
            Series underlying = Total(range, own is null ? parts.Select(part => part.Forecast[model].Underlying) : [own[model].Mw]);
            Series generation = Total(range, parts.Select(part => part.Forecast[model].Generation));
            IEnumerable<ErrorSamples> errors = own is null ? parts.Select(part => part.NetErrors[model])
                : generationErrors is null ? [own[model].Errors]
                : [own[model].Errors, generationErrors.Negated()];
            netErrors[model] = ErrorSamples.Sum(errors, range)!;
            curves[model] = new ForecastCurves(underlying, generation, netErrors[model].Around(Series.From(range, time => underlying[time] - generation[time])));
        }

        return new SharedForecast(new NodeForecast(issued, provenance, curves), netErrors, generationErrors);
    }

    private static SharedForecast OfGenerator(HalfHourRange range, OwnForecast own, Provenance provenance)
    {
        OwnCurve curve = own[ForecastModel.Original];
        Series export = Total(range, [curve.Mw]);
        ErrorSamples errors = ErrorSamples.Sum([curve.Errors], range)!, netErrors = errors.Negated();
        var curves = new ForecastCurves(Series.Constant(range, 0), export, errors.Around(export, 0, own.CapacityMw).Negated());
        return new SharedForecast(
            new NodeForecast(range.Start, provenance, Models.ToDictionary(model => model, _ => curves)), Models.ToDictionary(model => model, _ => netErrors), errors);
    }

    private static Series Total(HalfHourRange range, IEnumerable<Series> parts)
    {
        var total = new double[range.Length];
        foreach (Series part in parts)
        {
            for (int i = 0; i < total.Length; i++)
            {
                total[i] += part.NearestDay(range.Start + i);
            }
        }

        return new Series(range.Start, total);
    }

    private static Provenance OfSum(SharedForecast[] parts) =>
        new("sum", [], default, parts.Max(part => part.Forecast.Provenance.LastReading), null, parts.Max(part => part.Forecast.Provenance.WeatherIssued));

    /// <summary>What is absent or old here, and below as far as it reaches this node: a node's own model covers the demand below it.</summary>
    private static IEnumerable<string> Shortfalls(Network network, Node node, HalfHour issued, OwnForecast? own, Child[] children)
    {
        Node[] absent = [.. children.Where(child => child.Shared is null).Select(child => child.Node)];
        IEnumerable<Node> older = children.Where(child => child.Shared?.Forecast.Issued < issued).Select(child => child.Node);
        IEnumerable<string> fromBelow = children
            .SelectMany(child => child.Shared?.Forecast.Provenance.Fallbacks ?? [])
            .Where(label => Is(label, PartialGeneration) || Is(label, Older) || (own is null && Is(label, Partial)));
        return Label(Partial, absent.Where(child => own is null && !child.IsGenerator))
            .Concat(Label(PartialGeneration, absent.Where(child => network.HasGeneration(child.Id))))
            .Concat(Label(Older, own?.Issued < issued ? older.Prepend(node) : older))
            .Concat(fromBelow.OrderBy(label => Is(label, Older)).Take(MostNames));

        static bool Is(string label, string kind) => label.StartsWith(kind, StringComparison.Ordinal);
    }

    private static string[] Label(string kind, IEnumerable<Node> nodes)
    {
        string[] ids = [.. nodes.Select(node => node.Id)];
        return ids.Length == 0 ? [] : [kind + string.Join(", ", ids.Take(MostNames)) + (ids.Length > MostNames ? $" and {ids.Length - MostNames} more" : "")];
    }

    private sealed record Child(Node Node, SharedForecast? Shared);
}
