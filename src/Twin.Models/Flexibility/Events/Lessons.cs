namespace Twin.Models;

/// <summary>Turns measured events into what a response model learns from.</summary>
internal static class Lessons
{
    public static ResponseSample SampleOf(ResponseCurve curve, EventTerms terms, Series temperatureC) =>
        new(new ResponseCase(terms, curve.BaselineKwh, temperatureC, (int)Math.Min(int.MaxValue, curve.MostHomes)), curve.MeteredKwh);

    /// <summary>One lesson for the whole portfolio and one for each class, from those with enough homes read throughout the window.</summary>
    /// <param name="others">The portfolio's other events.</param>
    public static IEnumerable<Lesson> Of(FlexEvent held, Outcome outcome, IReadOnlyList<EventTerms> others, Series temperatureC, Disclosure disclosure) =>
        from part in outcome.Curves.GroupBy(curve => (string?)curve.AssetClass).Concat(outcome.Curves.GroupBy(_ => (string?)null))
        let curve = ResponseCurve.Sum("", "", [.. part])
        where held.IsFullCall && held.Terms.Window.Times.All(time => curve.Homes[time] >= Math.Max(1, disclosure.FewestHomes))
        select new Lesson(held.Id, part.Key, SampleOf(curve, held.Terms, temperatureC) with
        {
            OtherEvents = Series.From(curve.Homes.Range, time => others.Any(other => other.Window.Contains(time)) ? 1 : 0),
        });
}
