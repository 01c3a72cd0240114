using Twin.Domain;

namespace Twin.Storage;

/// <param name="SetAside">Why it had no baseline when its portfolio last looked.</param>
internal sealed record StoredUnit(FlexUnit Unit, int Shard, string? SetAside);

/// <summary>The units of every portfolio. Each is placed in a shard when it is first stored, and stays there.</summary>
internal sealed class UnitStore(Database database)
{
    public const int UnitsInAShard = 500;

    private const int IdsInAQuery = 500;
    private const string Columns = "SELECT units.json, units.shard, units.set_aside";

    /// <summary>Those of the ids that are known.</summary>
    public async Task<Dictionary<string, StoredUnit>> FindAsync(IEnumerable<string> ids)
    {
        List<StoredUnit> found = [];
        foreach (string[] some in ids.Distinct().Chunk(IdsInAQuery))
        {
            found.AddRange(await ReadAsync($"{Columns} FROM units WHERE id IN @some", new { some }));
        }

        return found.ToDictionary(stored => stored.Unit.Id);
    }

    public async Task<HashSet<string>> IdsAsync() => [.. await database.QueryAsync<string>("SELECT id FROM units")];

    public Task<List<StoredUnit>> PageAsync(string portfolio, string after, int limit) =>
        ReadAsync($"{Columns} FROM units WHERE portfolio = @portfolio AND id > @after ORDER BY id LIMIT @limit", new { portfolio, after, limit });

    public Task<List<StoredUnit>> OfShardAsync(string portfolio, int shard) =>
        ReadAsync($"{Columns} FROM units WHERE portfolio = @portfolio AND shard = @shard ORDER BY id", new { portfolio, shard });

    /// <summary>The units, of any portfolio, that are behind the meters of the given ones.</summary>
    public async Task<ILookup<string, FlexUnit>> BehindAsync(IEnumerable<string> ids)
    {
        List<StoredUnit> found = [];
        foreach (string[] some in ids.Chunk(IdsInAQuery))
        {
            found.AddRange(await ReadAsync($"{Columns} FROM units WHERE behind IN @some ORDER BY id", new { some }));
        }

        return found.ToLookup(inner => inner.Unit.Behind!, inner => inner.Unit);
    }

    public async Task<int> ShardCountAsync(string portfolio) =>
        (await database.QueryAsync<int?>("SELECT max(shard) + 1 FROM units WHERE portfolio = @portfolio", new { portfolio }))[0] ?? 0;

    /// <summary>Adds or replaces the units, all or none.</summary>
    /// <param name="alsoChanged">Units whose own use changes with them.</param>
    public Task WriteAsync(IReadOnlyList<FlexUnit> units, IReadOnlyCollection<StoredUnit> alsoChanged) => database.WriteAsync(transaction =>
    {
        Dictionary<string, long> counts = units.Select(unit => unit.Portfolio).Distinct()
            .ToDictionary(portfolio => portfolio, portfolio => (long)transaction.Scalar("SELECT count(*) FROM units WHERE portfolio = @p0", portfolio)!);
        List<(string, FlexChange)> changes = [.. alsoChanged.Select(outer => (outer.Unit.Portfolio, new FlexChange(outer.Shard, FlexChange.Every)))];
        foreach (FlexUnit unit in units)
        {
            long shard = transaction.Scalar("SELECT shard FROM units WHERE id = @p0", unit.Id) as long? ?? counts[unit.Portfolio]++ / UnitsInAShard;
            transaction.Execute(
                "INSERT INTO units VALUES (@p0, @p1, @p2, @p3, NULL, @p4) ON CONFLICT (id) DO UPDATE SET behind = excluded.behind, json = excluded.json",
                unit.Id, unit.Portfolio, shard, unit.Behind, StoredJson.Write(unit));
            changes.Add((unit.Portfolio, new FlexChange((int)shard, FlexChange.Every)));
        }

        FlexChanges.Mark(transaction, changes);
    });

    public Task SetAsideAsync(IReadOnlyList<(string Unit, string? Reason)> units) => database.WriteAsync(transaction =>
    {
        foreach ((string unit, string? reason) in units)
        {
            transaction.Execute("UPDATE units SET set_aside = @p1 WHERE id = @p0", unit, reason);
        }
    });

    private async Task<List<StoredUnit>> ReadAsync(string sql, object parameters) =>
        (await database.QueryAsync<(string Json, int Shard, string? SetAside)>(sql, parameters)).ConvertAll(row => new StoredUnit(StoredJson.Read<FlexUnit>(row.Json), row.Shard, row.SetAside));
}
