namespace Twin.Models;

/// <summary>Something that could be bought, and what it would do at the constrained node.</summary>
internal sealed record RemedyOption(ScenarioEvent Event, Delta Delta, double Mwh, double CostGbp);

/// <summary>A limit to be kept at an accepted risk.</summary>
/// <param name="Standing">What is already committed, or is in the scenario that the remedy builds on.</param>
internal sealed record Constraint(Node Node, Basis Basis, Delta Standing, Series LimitMw, HalfHourRange Span, FlowDirection Direction, double Risk)
{
    /// <summary>The span, and the time after it in which a rebound could make a new constraint.</summary>
    public HalfHourRange Watched => new HalfHourRange(Span.Start, Span.End + (2 * FlexEffects.ReboundHalfHours)).Intersect(Basis.Range);

    private Series ExcessBefore => field ??= Excess(Delta.None, Risk);

    /// <summary>The MW by which the flow must still fall in each half-hour. After the span, only what the change makes worse counts.</summary>
    public Series NeedMw(Delta change, double? risk = null)
    {
        Series excess = Excess(change, risk ?? Risk);
        return Series.From(Watched, time => Span.Contains(time) ? excess[time] : change.NetAt(time) * (int)Direction > 0 ? Math.Max(0, excess[time] - (1.05 * ExcessBefore[time])) : 0);
    }

    /// <summary>The highest in the span, or after it where the accepted risk was kept before.</summary>
    public double RiskWith(Delta change)
    {
        var outline = Outline.Of(Basis.With(Standing.Plus(change), Node));
        return Watched.Times.Where(time => Span.Contains(time) || ExcessBefore[time] == 0).Max(time => outline.Risk(time, (int)Direction, LimitMw[time]));
    }

    private Series Excess(Delta change, double risk)
    {
        var outline = Outline.Of(Basis.With(Standing.Plus(change), Node));
        return Series.From(Watched, time => double.MaxNumber(0, outline.FlowAtRisk(time, (int)Direction, risk) - LimitMw[time]));
    }
}

/// <summary>Finds a cheap mix by merit order: it keeps buying whatever removes the most need for its extra cost, then gives back what it can.</summary>
internal static class RemedySearch
{
    /// <summary>Aiming a little under the accepted risk leaves room for the next forecast.</summary>
    private const double Aim = 0.9;

    /// <param name="ladders">For each supplier, what it offers. At most one of each is bought.</param>
    /// <returns>The mix; where there is not enough, the one that leaves least.</returns>
    public static RemedyOption[] Choose(Constraint constraint, IReadOnlyList<RemedyOption[]> ladders)
    {
        var chosen = new RemedyOption?[ladders.Count];
        double LeftWith(int supplier, RemedyOption? option) => constraint
            .NeedMw(Delta.Sum(chosen.Select((held, i) => (i == supplier ? option : held)?.Delta ?? Delta.None)), Aim * constraint.Risk).Total(constraint.Watched);
        double left = LeftWith(-1, null);
        while (left > 0)
        {
            (int Supplier, RemedyOption Option, double Left, double Worth)[] steps = [..
                from ladder in ladders.Index()
                from option in ladder.Item
                let extra = option.CostGbp - (chosen[ladder.Index]?.CostGbp ?? 0)
                where extra > 0
                let after = LeftWith(ladder.Index, option)
                where after < left * (1 - 1e-6)
                select (ladder.Index, option, after, (left - after) / extra)];
            if (steps.Length == 0)
            {
                break;
            }

            var best = steps.MaxBy(step => step.Worth);
            (chosen[best.Supplier], left) = (best.Option, best.Left);
        }

        foreach (int supplier in Enumerable.Range(0, chosen.Length).Where(i => chosen[i] is not null).OrderByDescending(i => chosen[i]!.CostGbp).ToArray())
        {
            chosen[supplier] = ladders[supplier].Prepend(null).OrderBy(option => option?.CostGbp ?? 0).First(option => option == chosen[supplier] || LeftWith(supplier, option) <= left);
        }

        return [.. chosen.OfType<RemedyOption>()];
    }
}
