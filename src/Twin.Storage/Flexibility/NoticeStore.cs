using Twin.Domain;

namespace Twin.Storage;

/// <param name="Sequence">Rises with each notice, whoever it is for.</param>
/// <param name="DueAt">In real time, when its webhook is next tried; null once that is over.</param>
/// <param name="Fault">Why the last try failed.</param>
internal sealed record StoredNotice(long Sequence, Notice Notice, int Attempts, DateTimeOffset? DueAt, string? Fault);

/// <summary>The outbox of notices. Each is written with the change that it tells of, so none is lost.</summary>
internal sealed class NoticeStore(Database database)
{
    private const string Columns = "SELECT sequence, json, attempts, due_ms, fault FROM notices";

    public static void Add(Transaction transaction, IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices)
        {
            transaction.Execute("INSERT INTO notices (sequence, provider, json, due_ms) SELECT coalesce(max(sequence), 0) + 1, @p0, @p1, 0 FROM notices", notice.Provider, StoredJson.Write(notice));
        }
    }

    public async Task<long> LastSequenceAsync() => (await database.QueryAsync<long?>("SELECT max(sequence) FROM notices"))[0] ?? 0;

    /// <param name="provider">Null gives everyone's.</param>
    public Task<List<StoredNotice>> AfterAsync(long sequence, string? provider, int limit) =>
        ReadAsync($"{Columns} WHERE sequence > @sequence AND provider = coalesce(@provider, provider) ORDER BY sequence LIMIT @limit", new { sequence, provider, limit });

    public Task<List<string>> ProvidersWaitingAsync() => database.QueryAsync<string>("SELECT DISTINCT provider FROM notices WHERE due_ms IS NOT NULL");

    /// <summary>The provider's oldest notice whose webhook is still to be sent.</summary>
    public async Task<StoredNotice?> NextAsync(string provider) =>
        (await ReadAsync($"{Columns} WHERE provider = @provider AND due_ms IS NOT NULL ORDER BY sequence LIMIT 1", new { provider })).FirstOrDefault();

    public Task UpdateAsync(StoredNotice notice) => database.WriteAsync(transaction => transaction.Execute(
        "UPDATE notices SET attempts = @p1, due_ms = @p2, fault = @p3 WHERE sequence = @p0", notice.Sequence, notice.Attempts, notice.DueAt?.ToUnixTimeMilliseconds(), notice.Fault));

    private async Task<List<StoredNotice>> ReadAsync(string sql, object parameters) =>
        (await database.QueryAsync<(long Sequence, string Json, int Attempts, long? Due, string? Fault)>(sql, parameters)).ConvertAll(row =>
            new StoredNotice(row.Sequence, StoredJson.Read<Notice>(row.Json), row.Attempts, row.Due is { } due ? DateTimeOffset.FromUnixTimeMilliseconds(due) : null, row.Fault));
}
