using Twin.Domain;

namespace Twin.Storage;

/// <summary>Flexibility events, and the models that have been learned from them.</summary>
internal sealed class EventStore(Database database)
{
    public async Task<FlexEvent?> FindAsync(string id) => (await database.RecordsAsync<FlexEvent>("SELECT json FROM events WHERE id = @id", new { id })).FirstOrDefault();

    /// <summary>Those that overlap the range, cancelled or not, in order of start.</summary>
    public Task<List<FlexEvent>> DuringAsync(HalfHourRange range) => database.RecordsAsync<FlexEvent>(
        "SELECT json FROM events WHERE first > @earliest AND first < @end AND after_last > @start ORDER BY first, id",
        new { earliest = range.Start.Index - (2 * EventTerms.LongestHours), start = range.Start.Index, end = range.End.Index });

    /// <summary>Those that stand, in order of start.</summary>
    public Task<List<FlexEvent>> OfPortfolioAsync(string portfolio) =>
        database.RecordsAsync<FlexEvent>("SELECT json FROM event_portfolios JOIN events ON id = event WHERE portfolio = @portfolio ORDER BY first, id", new { portfolio });

    /// <summary>Adds or replaces the events, with their notices, all or none.</summary>
    public Task WriteAsync(IReadOnlyList<FlexEvent> events, IReadOnlyList<Notice> notices) => database.WriteAsync(transaction =>
    {
        foreach (FlexEvent held in events)
        {
            transaction.Execute(
                "INSERT INTO events VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (id) DO UPDATE SET json = excluded.json", held.Id, held.Terms.Window.Start.Index, held.Terms.Window.End.Index, StoredJson.Write(held));
            foreach (string portfolio in held.Portfolios)
            {
                transaction.Execute(held.IsCancelled ? "DELETE FROM event_portfolios WHERE portfolio = @p0 AND event = @p1" : "INSERT INTO event_portfolios VALUES (@p0, @p1)", portfolio, held.Id);
            }
        }

        NoticeStore.Add(transaction, notices);
        FlexChanges.Mark(transaction, from held in events from portfolio in held.Portfolios from day in held.Terms.Window.UtcDays select (portfolio, new FlexChange(FlexChange.Every, day)));
    });

    /// <summary>The version of the newest model that has seen nothing after the time; null where there is none.</summary>
    public async Task<long?> ModelVersionAsync(HalfHour seenUntil) =>
        (await database.QueryAsync<long?>("SELECT max(version) FROM response_models WHERE learned_until <= @until", new { until = seenUntil.Index }))[0];

    public async Task<byte[]> ModelAsync(long version) => (await database.QueryAsync<byte[]>("SELECT block FROM response_models WHERE version = @version", new { version }))[0];

    public Task AddModelAsync(HalfHour learnedUntil, byte[] block) => database.WriteAsync(transaction =>
        transaction.Execute("INSERT INTO response_models SELECT coalesce(max(version), 0) + 1, @p0, @p1 FROM response_models", learnedUntil.Index, block));
}
