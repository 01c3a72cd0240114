using Twin.Domain;

namespace Twin.Storage;

/// <summary>Each node's latest forecast exactly as its parent needs it, and its past runs for scoring.</summary>
internal sealed class ForecastStore(Database database)
{
    private const byte RunFormat = 1;

    /// <returns>Version 0 where the node has never had a forecast; an empty block where it has none now.</returns>
    public async Task<(long Version, byte[] Block)> LatestAsync(string node) =>
        await database.QueryAsync<(long, byte[])>(
            "SELECT forecast_version, block FROM node_heads JOIN latest_forecasts USING (node) WHERE node = @node", new { node }) is [var row] ? row : (0, []);

    /// <param name="nodes">Null gives every node's.</param>
    public async Task<Dictionary<string, long>> VersionsAsync(string[]? nodes = null) => (await database.QueryAsync<(string, long)>(
        $"SELECT node, forecast_version FROM node_heads{(nodes is null ? "" : " WHERE node IN @nodes")}", nodes is null ? null : new { nodes })).ToDictionary();

    /// <summary>Empty where the node has no forecast, and null where its forecast has no outline stored.</summary>
    public async Task<byte[]?> OutlineAsync(string node) =>
        await database.QueryAsync<byte[]?>("SELECT outline FROM latest_forecasts WHERE node = @node", new { node }) is [var block] ? block : [];

    public async Task<NodeForecast?> RunAsync(string node, HalfHour issued) =>
        await database.QueryAsync<byte[]>("SELECT block FROM forecast_runs WHERE node = @node AND issued = @issued", new { node, issued = issued.Index }) is [var block]
            ? BlockEncoding.Decode(block, RunFormat, (reader, _) => reader.ReadForecast())
            : null;

    /// <summary>The latest issue that any root of the network has kept, or the given one if one has kept that.</summary>
    public async Task<HalfHour?> LastIssueAsync(HalfHour? only) => (await database.QueryAsync<int?>(
        "SELECT max(issued) FROM nodes JOIN forecast_runs ON node = id WHERE parent IS NULL AND issued = coalesce(@only, issued)", new { only = only?.Index }))[0] is { } index ? new HalfHour(index) : null;

    public async Task<List<HalfHour>> IssuesAsync(string node, HalfHourRange range) =>
        (await database.QueryAsync<int>(
            "SELECT issued FROM forecast_runs WHERE node = @node AND issued >= @start AND issued < @end ORDER BY issued",
            new { node, start = range.Start.Index, end = range.End.Index }))
        .ConvertAll(index => new HalfHour(index));

    /// <summary>Deletes the old runs of nodes that have left the network, and so no longer delete their own.</summary>
    public Task PruneRemovedAsync(HalfHour keepFrom) => database.WriteAsync(transaction => transaction.Execute(
        "DELETE FROM forecast_runs WHERE node IN (SELECT node FROM node_heads WHERE node NOT IN (SELECT id FROM nodes)) AND issued < @p0", keepFrom.Index));

    /// <summary>Replaces the latest forecast, and any run of the same issue.</summary>
    /// <param name="run">Null, with an empty <paramref name="latest"/>, withdraws the node's forecast.</param>
    /// <param name="keepFrom">Runs issued before this are deleted.</param>
    public Task WriteAsync(string node, long version, byte[] latest, byte[] outline, NodeForecast? run, HalfHour keepFrom)
    {
        byte[]? archived = run is null ? null : BlockEncoding.Encode(RunFormat, writer => writer.Write(run));
        return database.WriteOwnedAsync(transaction =>
        {
            transaction.Queue(
                () => new StaleWriteException(node, version),
                """
                INSERT INTO node_heads (node, forecast_version) VALUES (@p0, @p1)
                ON CONFLICT (node) DO UPDATE SET forecast_version = @p1 WHERE node_heads.forecast_version = @p1 - 1
                """,
                node, version);

            transaction.Queue("INSERT INTO latest_forecasts VALUES (@p0, @p1, @p2) ON CONFLICT (node) DO UPDATE SET block = @p1, outline = @p2", node, latest, outline);
            transaction.Queue("DELETE FROM forecast_runs WHERE node = @p0 AND issued < @p1", node, keepFrom.Index);
            if (run is not null)
            {
                transaction.Queue(
                    "INSERT INTO forecast_runs VALUES (@p0, @p1, @p2) ON CONFLICT (node, issued) DO UPDATE SET block = excluded.block", node, run.Issued.Index, archived);
            }
        });
    }
}
