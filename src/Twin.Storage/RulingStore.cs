using Twin.Domain;

namespace Twin.Storage;

internal sealed record StoredRuling(Ruling Ruling, string By, DateTimeOffset At);

/// <summary>Engineers' rulings on flagged readings, with who made each and when.</summary>
internal sealed class RulingStore(Database database)
{
    /// <summary>Those that touch the range, oldest first.</summary>
    public async Task<List<StoredRuling>> ReadAsync(string node, HalfHourRange range) =>
        (await database.QueryAsync<(int First, int End, Verdict Verdict, string By, long At)>(
            "SELECT first, after_last, verdict, made_by, made_at_ms FROM rulings WHERE node = @node AND first < @end AND after_last > @start ORDER BY id",
            new { node, start = range.Start.Index, end = range.End.Index }))
        .ConvertAll(row => new StoredRuling(
            new Ruling(new HalfHourRange(new HalfHour(row.First), new HalfHour(row.End)), row.Verdict), row.By, DateTimeOffset.FromUnixTimeMilliseconds(row.At)));

    public Task AddAsync(string node, StoredRuling stored) => database.WriteAsync(transaction => transaction.Execute(
        "INSERT INTO rulings SELECT coalesce(max(id), 0) + 1, @p0, @p1, @p2, @p3, @p4, @p5 FROM rulings",
        node, stored.Ruling.Range.Start.Index, stored.Ruling.Range.End.Index, (int)stored.Ruling.Verdict, stored.By, stored.At.ToUnixTimeMilliseconds()));
}
