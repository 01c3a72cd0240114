using Twin.Domain;

namespace Twin.Storage;

/// <summary>A change that someone made, or tried to.</summary>
/// <param name="By">A key's name, a token's subject, or the command line.</param>
/// <param name="Action">A request's method and address, a hub method or a command.</param>
/// <param name="Status">A request's HTTP status.</param>
/// <param name="Detail">The start of what was sent, unless that may hold a secret.</param>
internal sealed record AuditEntry(DateTimeOffset At, string By, string Action, int? Status = null, string? Address = null, string? Detail = null)
{
    public long Sequence { get; init; }
}

/// <summary>The log of changes, which is only ever added to.</summary>
internal sealed class AuditStore(Database database)
{
    public Task AddAsync(AuditEntry entry) => database.WriteAsync(transaction => transaction.Execute(
        "INSERT INTO audit SELECT coalesce(max(sequence), 0) + 1, @p0, @p1 FROM audit",
        entry.At.ToUnixTimeMilliseconds(), StoredJson.Write(entry with { Action = MeterNumbers.Hidden(entry.Action), Detail = entry.Detail is null ? null : MeterNumbers.Hidden(entry.Detail) })));

    /// <summary>Newest first.</summary>
    public async Task<List<AuditEntry>> BeforeAsync(long sequence, int limit) =>
        (await database.QueryAsync<(long Sequence, string Json)>("SELECT sequence, json FROM audit WHERE sequence < @sequence ORDER BY sequence DESC LIMIT @limit", new { sequence, limit }))
        .ConvertAll(row => StoredJson.Read<AuditEntry>(row.Json) with { Sequence = row.Sequence });
}
