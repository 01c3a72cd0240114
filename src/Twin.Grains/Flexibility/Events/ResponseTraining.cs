using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>Trains the operator's response model from the measured events, when it has reason to.</summary>
internal sealed class ResponseTraining(FlexServices services, FlexQueries queries)
{
    private const int MostLessons = 4000, FewestEventsToHoldOut = 8, LongestMemoryDays = 3 * 365;

    public async Task ReviewAsync()
    {
        (HalfHour now, LocalCalendar calendar) = (services.Clock.Current, (await services.Networks.CurrentAsync()).Calendar);
        List<Lesson> lessons = await GatherAsync(now);
        ResponseModels? current = await queries.ModelsAsync();
        string? reason = current is null ? "first: there was no model" : await services.Workers.RunAsync(() => current.ReasonToRetrain(lessons, calendar, now));
        if (reason is null || lessons.Count == 0)
        {
            return;
        }

        // Imported events had no forecast. A model without the last quarter of them shows how it would have fared there.
        HalfHour[] ends = [.. lessons.Select(lesson => lesson.Terms.Window.End).Distinct().Order()];
        HalfHour cut = ends[ends.Length * 3 / 4];
        List<List<Lesson>> sets = ends.Length >= FewestEventsToHoldOut && await queries.ModelsAsync(cut) is null ? [lessons.FindAll(lesson => lesson.Terms.Window.End < cut), lessons] : [lessons];
        foreach (ResponseModels trained in (await Task.WhenAll(sets.Select(set => services.Workers.RunAsync(() => ResponseModels.Train(set, calendar, now, reason, current))))).OfType<ResponseModels>())
        {
            await services.Events.AddModelAsync(trained.LearnedUntil, trained.ToBytes());
        }
    }

    /// <summary>The newest, oldest first.</summary>
    private async Task<List<Lesson>> GatherAsync(HalfHour now)
    {
        List<FlexEvent> events = (await services.Events.DuringAsync(new HalfHourRange(now.PlusDays(-LongestMemoryDays), now))).FindAll(held => !held.IsCancelled);
        ILookup<string, FlexEvent> byPortfolio = events.SelectMany(held => held.Portfolios, (held, portfolio) => (held, portfolio)).ToLookup(pair => pair.portfolio, pair => pair.held);
        List<Lesson> lessons = [];
        foreach (FlexEvent held in Enumerable.Reverse(events).TakeWhile(_ => lessons.Count < MostLessons))
        {
            var near = new HalfHourRange(held.Terms.Window.Start.PlusDays(-1), held.Terms.Window.End.PlusDays(2));
            foreach ((string portfolio, Outcome outcome) in (await services.Settlements.OutcomesAsync(held.Id)).OrderBy(pair => pair.Key, StringComparer.Ordinal))
            {
                EventTerms[] others = [.. byPortfolio[portfolio].Where(other => other.Id != held.Id && !other.Terms.Window.Intersect(near).IsEmpty).Select(other => other.Terms)];
                lessons.AddRange(Lessons.Of(held, outcome, others, await queries.TemperatureAsync(portfolio, held.Terms), services.Public));
            }
        }

        lessons.Reverse();
        return lessons;
    }
}
