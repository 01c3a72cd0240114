namespace Twin.Models;

/// <summary>
/// Cuts a group's units into parts of at least a minimum number of homes. Whatever is shown is a sum of whole parts, so the
/// difference between any two figures is one too.
/// </summary>
internal sealed record Disclosure(int FewestHomes)
{
    public const string Mixed = "mixed";

    /// <summary>For a provider's view of its own units.</summary>
    public static Disclosure Full { get; } = new(0);

    /// <summary>A class in which too few homes have a baseline shows its count alone.</summary>
    public ClassOutlook[] Classes(IEnumerable<PortfolioOutlook> group) => [.. Cut(group.SelectMany(outlook => outlook.Classes), part => part.AssetClass, parts => parts.Sum(part => part.Homes))
        .Select(part => ClassOutlook.Sum(part.Label, part.Items))
        .Select(part => part.BaselinedHomes < FewestHomes ? part with { BaselinedHomes = 0, BaselineKwh = Series.Empty } : part)];

    /// <summary>By segment, and without the half-hours in which too few homes were read.</summary>
    public ResponseCurve[] Segments(IEnumerable<Outcome> group) => [.. Cut(group.SelectMany(outcome => outcome.Curves), curve => curve.Segment, curves => curves.Sum(curve => curve.MostHomes))
        .Select(part => ResponseCurve.Sum(Mixed, part.Label, part.Items))
        .Select(curve => curve with { Homes = Shown(curve.Homes, curve), BaselineKwh = Shown(curve.BaselineKwh, curve), MeteredKwh = Shown(curve.MeteredKwh, curve) })
        .Where(curve => curve.MostHomes > 0)];

    /// <summary>Labels with too few homes are joined, and joined with the next smallest if that is still too few.</summary>
    private List<(string Label, T[] Items)> Cut<T>(IEnumerable<T> items, Func<T, string> labelOf, Func<T[], long> homesOf)
    {
        List<(string Label, T[] Items)> parts = [.. items.GroupBy(labelOf).Select(part => (part.Key, Items: part.ToArray())).OrderBy(part => homesOf(part.Items)).ThenBy(part => part.Key, StringComparer.Ordinal)];
        int small = parts.Count(part => homesOf(part.Items) < FewestHomes);
        int joined = small > 0 && parts.Take(small).Sum(part => homesOf(part.Items)) < FewestHomes ? Math.Min(small + 1, parts.Count) : small;
        return joined < 2 ? parts : [(Mixed, [.. parts.Take(joined).SelectMany(part => part.Items)]), .. parts.Skip(joined)];
    }

    private Series Shown(Series values, ResponseCurve curve) => Series.From(values.Range, time => curve.Homes[time] >= FewestHomes ? values[time] : double.NaN);
}
