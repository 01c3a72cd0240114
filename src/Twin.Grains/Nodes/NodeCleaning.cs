using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>A change to a node's findings, and the UTC days whose observations it alters.</summary>
internal sealed record Judgement(Func<Findings, Findings> Revise, IReadOnlyCollection<int> Days)
{
    public static Judgement None { get; } = new(findings => findings, []);
}

/// <summary>Gathers from storage what <see cref="LiveCleaning"/> needs to judge one node's readings.</summary>
internal sealed class NodeCleaning(NodePlace place, NodeServices services)
{
    private string Id => place.Node.Id;

    /// <summary>Flags what looks wrong among the newest readings. A revised reading loses whatever was found in the one that it replaces.</summary>
    /// <param name="recent">The node's observations around the present.</param>
    public async Task<Judgement> ScreenAsync(ReadingMerge merge, HalfHourRange sent, Observations recent)
    {
        if (merge.Days.Count == 0)
        {
            return Judgement.None;
        }

        var revised = merge.Replaced.Select(old => old.Reading.Time).ToHashSet();
        HalfHourRange screened = LiveCleaning.DueForScreen(merge.Days[merge.Days.Keys.Max()].Mw.KnownRange().End, services.Clock.Current);
        if (screened.IsEmpty || LiveCleaning.AreOrdinary(place.Node, recent, merge.Days.Values.Select(day => day.Mw), sent.Intersect(screened)))
        {
            return new Judgement(findings => findings.Without(revised), []);
        }

        HalfHourRange context = place.SteadyParts(LiveCleaning.ScreenContext(screened)).Last();
        screened = screened.Intersect(context);
        MeterHistory readings = MeterHistory.Layered([await services.Histories.ReadingsAsync(Id, context), .. merge.Days.Values.Select(day => day.Within(context))]);
        Observations observed = await services.Histories.ObservationsAsync(Id, place.Network.HasGeneration(Id) ? context : screened);
        Findings suspicions = LiveCleaning.Judge(place.Node, place.Calendar, new CleaningEvidence(readings, observed, [], await RulingsAsync(context)), screened, repair: false);
        return Compared(observed.Slice(screened), findings => findings.Without(revised).Suspecting(screened, suspicions));
    }

    /// <summary>Judges the range afresh, against the neighbours, and repairs it.</summary>
    public async Task<Judgement> ReviewAsync(HalfHourRange range)
    {
        List<Judgement> parts = [];
        foreach (HalfHourRange context in place.SteadyParts(LiveCleaning.ReviewContext(range)))
        {
            parts.Add(await ReviewAsync(range.Intersect(context), context));
        }

        return new Judgement(findings => parts.Aggregate(findings, (revised, part) => part.Revise(revised)), [.. parts.SelectMany(part => part.Days)]);
    }

    private async Task<Judgement> ReviewAsync(HalfHourRange range, HalfHourRange context)
    {
        MeterHistory readings = await services.Histories.ReadingsAsync(Id, context);
        HalfHourRange known = readings.Mw.KnownRange();
        if (known.Intersect(range).IsEmpty)
        {
            return Judgement.None;
        }

        // Most reviews find nothing to ask the neighbours about, so the worker reads them only when it must.
        IEnumerable<Series> neighbours = LiveCleaning.NeighboursOf(place.Network, place.Node).Select(neighbour => services.Histories.ReadingsAsync(neighbour.Id, known).GetAwaiter().GetResult().Mw);
        var evidence = new CleaningEvidence(readings, await services.Histories.ObservationsAsync(Id, known), neighbours, await RulingsAsync(known));
        Findings found = await services.Workers.RunAsync(() => LiveCleaning.Judge(place.Node, place.Calendar, evidence, range, repair: true));
        return Compared(evidence.Observed.Slice(known.Intersect(range)), findings => findings.Replacing(range, found));
    }

    private Judgement Compared(Observations stored, Func<Findings, Findings> revise)
    {
        Findings before = Findings.In(stored, place.Node);
        return new Judgement(revise, [.. before.DaysUnlike(revise(before))]);
    }

    private async Task<IReadOnlyList<Ruling>> RulingsAsync(HalfHourRange range) => (await services.Rulings.ReadAsync(Id, range)).ConvertAll(stored => stored.Ruling);
}
