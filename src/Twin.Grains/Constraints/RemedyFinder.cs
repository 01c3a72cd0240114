using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <param name="NeedMw">Before it, in each half-hour.</param>
/// <param name="LeftMw">What is still needed with it.</param>
/// <param name="Notes">What could not be used, and why.</param>
internal sealed record Remedy(Series NeedMw, Series LeftMw, double RiskBefore, double RiskAfter, RemedyOption[] Mix, string[] Notes);

/// <summary>Gathers what the flexibility and the generators below a node could do about its constraint, and has the cheapest mix chosen.</summary>
internal sealed class RemedyFinder(NetworkStore networks, FlexQueries flex, EventModels models, Views views, ModelWorkers workers, TwinClock clock)
{
    private const int PriceSteps = 6, CapSteps = 10, MostSuppliers = 12;

    private static readonly double[] Uptakes = [0.25, 0.5, 0.75];

    /// <summary>An event that runs on past the constraint has its rebound later, when there may be room for it.</summary>
    private static readonly int[] Overruns = [0, 2, 4, 6];

    public async Task<Remedy> FindAsync(Constraint constraint, Scenario? scenario, double curtailmentGbpMwh)
    {
        Network network = (await networks.CurrentAsync()).Network;
        Series need = constraint.NeedMw(Delta.None);
        HalfHour[] needy = [.. constraint.Span.Times.Where(time => need[time] > 0 && time > clock.Current)];
        SortedSet<string> notes = new(StringComparer.Ordinal);
        RemedyOption[] mix = [];
        if (needy.Length > 0)
        {
            var window = new HalfHourRange(needy[0], needy[^1] + 1);
            Node area = network.IsInfeed(constraint.Node) ? throw new InputException($"transformer '{constraint.Node.Id}' only carries the flow of '{constraint.Node.Parent}'; ask for a remedy there") : constraint.Node;
            List<RemedyOption[]> caps = constraint.Direction == FlowDirection.Export ? await CurtailmentsAsync(network, area, window, scenario, curtailmentGbpMwh) : [];
            List<Task<RemedyOption[]>> searches = [];
            foreach (HalfHourRange span in await WindowsAsync(constraint, window, need))
            {
                List<RemedyOption[]> ladders = [.. caps, .. await FlexibilityAsync(network, area, span, constraint.Direction, notes)];
                notes.UnionWith(ladders.Count == 0 ? ["nothing-below: no provider or generator below the node could help; try a load transfer"] : []);
                searches.Add(workers.RunAsync(() => RemedySearch.Choose(constraint, ladders)));
            }

            mix = (await Task.WhenAll(searches)).MinBy(found => (Math.Round(constraint.NeedMw(Sum(found)).Total(constraint.Watched), 6), found.Sum(option => option.CostGbp)))!;
        }

        return new Remedy(need, constraint.NeedMw(Sum(mix)), constraint.RiskWith(Delta.None), constraint.RiskWith(Sum(mix)), mix, [.. notes]);
    }

    private static Delta Sum(IEnumerable<RemedyOption> mix) => Delta.Sum(mix.Select(option => option.Delta));

    private static Direction Relieves(FlowDirection flow) => flow == FlowDirection.Import ? Direction.Down : Direction.Up;

    /// <summary>Of lengths that the model has seen. One too short for the whole need is put where most of it is.</summary>
    private async Task<IEnumerable<HalfHourRange>> WindowsAsync(Constraint constraint, HalfHourRange window, Series need)
    {
        TrainedRange? seen = (await flex.ModelsAsync())?.Any.RangeOf(Relieves(constraint.Direction));
        return Overruns.Select(overrun => seen?.Clamp(window.Length + overrun) ?? window.Length).Distinct()
            .Select(length => Enumerable.Range(0, Math.Max(0, window.Length - length) + 1).Select(skip => HalfHourRange.Of(window.Start + skip, length)).MaxBy(need.Total));
    }

    /// <summary>For each provider, all of its response at each of a few prices, and parts of it.</summary>
    private async Task<List<RemedyOption[]>> FlexibilityAsync(Network network, Node area, HalfHourRange span, FlowDirection flow, SortedSet<string> notes)
    {
        TrainedRange? seen = (await flex.ModelsAsync())?.Any.RangeOf(Relieves(flow));
        (double lowest, double highest) = (seen?.LowestPrice ?? 0.25, seen?.HighestPrice ?? 1.5);
        List<RemedyOption[]> ladders = [];
        foreach (ProviderOutlook provider in (await flex.AreaAsync(network, area, null)).Providers.OrderByDescending(one => one.Classes.Sum(part => part.BaselinedHomes)).Take(MostSuppliers))
        {
            List<RemedyOption> ladder = [];
            try
            {
                foreach (double price in Enumerable.Range(0, PriceSteps).Select(step => Math.Clamp(Math.Round(double.Lerp(lowest, highest, step / (PriceSteps - 1.0)), 2), lowest, highest)).Distinct())
                {
                    var whole = new ScenarioEvent(EventType.FlexibilityEvent, area.Id, span) { Direction = Relieves(flow), PriceGbpKwh = price, Provider = provider.Provider };
                    (AreaOffers asked, AreaResponse response) = await models.AskAsync(whole);
                    RemedyOption Offer(ScenarioEvent change)
                    {
                        (IEnumerable<Effect> effects, double mwh) = EventModels.Call(network, change, asked, response);
                        return new RemedyOption(change, Delta.Sum(effects.Select(effect => effect.Delta)), mwh, Math.Max(1e-6, 1000 * mwh * price));
                    }

                    RemedyOption all = Offer(whole);
                    ladder.AddRange([.. Uptakes.Select(uptake => Math.Round(uptake * all.Mwh / asked.Terms.Hours, 3)).Where(mw => mw > 0).Select(mw => Offer(whole with { Mw = mw })), all]);
                }
            }
            catch (InputException e)
            {
                notes.Add($"no-flexibility: '{provider.Provider}' is left out, because {e.Message}");
            }

            ladders.Add([.. ladder]);
        }

        return ladders;
    }

    /// <summary>For each of the largest generators, caps from its highest forecast down to nothing.</summary>
    private async Task<List<RemedyOption[]>> CurtailmentsAsync(Network network, Node area, HalfHourRange span, Scenario? scenario, double gbpMwh)
    {
        List<(double Mw, RemedyOption[] Caps)> generators = [];
        foreach (Node generator in network.Subtree(area.Id).Where(node => node.IsGenerator).OrderByDescending(node => node.CapacityMw).Take(4 * MostSuppliers))
        {
            Delta now = await views.OfAsync(generator, scenario) is { } view ? view.Basis.Flow.Plus(view.Standing) : Delta.None;
            double most = span.Times.Max(now.Generation.OrZero);
            generators.Add((most, [.. Enumerable.Range(0, most > 0.001 ? CapSteps + 1 : 0).Select(step =>
            {
                var cap = new ScenarioEvent(EventType.Curtailment, generator.Id, span) { Mw = Math.Round(most * (CapSteps - step) / CapSteps, 3) };
                Delta lost = ScenarioPlan.Curtailed(now, span, cap.Mw.Value);
                double mwh = -lost.Generation.Total(span) / 2;
                return new RemedyOption(cap, lost, mwh, (mwh * gbpMwh) + (1e-6 * (step + 1)));
            })]));
        }

        return [.. generators.OrderByDescending(one => one.Mw).Take(MostSuppliers).Select(one => one.Caps)];
    }
}
