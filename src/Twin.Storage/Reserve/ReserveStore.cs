using Twin.Domain;

namespace Twin.Storage;

/// <summary>Each node's reserve models and runs. Only a node's own grain writes them.</summary>
internal sealed class ReserveStore(Database database)
{
    /// <summary>The lead time of the part of a run that the others share.</summary>
    public const int Head = 0;

    public async Task<T?> ModelsAsync<T>(string node) => (await database.QueryAsync<byte[]>("SELECT block FROM reserve_models WHERE node = @node", new { node })).Select(StoredJson.Unpack<T>).FirstOrDefault();

    public Task KeepModelsAsync<T>(string node, T models)
    {
        byte[] block = StoredJson.Pack(models);
        return database.WriteAsync(transaction => transaction.Execute("INSERT INTO reserve_models VALUES (@p0, @p1) ON CONFLICT (node) DO UPDATE SET block = excluded.block", node, block));
    }

    /// <summary>The latest revision of each day's run, or the one given, in order of day and lead time.</summary>
    public Task<List<(int Day, int Revision, int Lead, byte[] Block)>> PartsAsync(string node, DateOnly first, DateOnly last, IEnumerable<int> leads, int? revision = null) =>
        database.QueryAsync<(int, int, int, byte[])>(
            $"""
            SELECT day, revision, lead_hours, block FROM reserve_runs AS run
            WHERE node = @node AND day BETWEEN @first AND @last AND lead_hours IN ({string.Join(',', leads.Append(Head))})
                AND revision = (SELECT max(revision) FROM reserve_runs WHERE node = @node AND day = run.day AND revision <= @revision)
            ORDER BY day, lead_hours
            """,
            new { node, first = first.DayNumber, last = last.DayNumber, revision = revision ?? int.MaxValue });

    /// <param name="keepFrom">Runs for days before this are deleted.</param>
    public Task AddAsync(string node, DateOnly day, int revision, IReadOnlyList<(int Lead, byte[] Block)> parts, DateOnly keepFrom) => database.WriteAsync(transaction =>
    {
        transaction.Execute("DELETE FROM reserve_runs WHERE node = @p0 AND day < @p1", node, keepFrom.DayNumber);
        foreach ((int lead, byte[] block) in parts)
        {
            transaction.Execute("INSERT INTO reserve_runs VALUES (@p0, @p1, @p2, @p3, @p4)", node, day.DayNumber, revision, lead, block);
        }
    });
}
