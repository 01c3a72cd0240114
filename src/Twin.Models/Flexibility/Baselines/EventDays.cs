namespace Twin.Models;

internal static class EventDays
{
    /// <summary>The local days that the events touch.</summary>
    public static IReadOnlySet<DateOnly> Of(IEnumerable<EventTerms> events, LocalCalendar calendar) => events.SelectMany(terms => calendar.Dates(terms.Window)).ToHashSet();
}
