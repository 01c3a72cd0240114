using Twin.Domain;

namespace Twin.Storage;

/// <summary>What each portfolio did in each event: its latest measurement, and every revision of its statement.</summary>
internal sealed class SettlementStore(Database database)
{
    private const int Whole = -1;

    /// <summary>The events in which the portfolio has been measured.</summary>
    public async Task<HashSet<string>> MeasuredAsync(string portfolio) =>
        [.. await database.QueryAsync<string>("SELECT event FROM outcomes WHERE portfolio = @portfolio AND shard = @Whole", new { portfolio, Whole })];

    /// <summary>By portfolio.</summary>
    public async Task<Dictionary<string, Outcome>> OutcomesAsync(string id) =>
        (await database.QueryAsync<(string Portfolio, string Json)>("SELECT portfolio, json FROM outcomes WHERE event = @id AND shard = @Whole", new { id, Whole }))
        .ToDictionary(row => row.Portfolio, row => StoredJson.Read<Outcome>(row.Json));

    public async Task<Dictionary<int, Outcome>> ShardOutcomesAsync(string id, string portfolio) =>
        (await database.QueryAsync<(int Shard, string Json)>("SELECT shard, json FROM outcomes WHERE event = @id AND portfolio = @portfolio AND shard >= 0", new { id, portfolio }))
        .ToDictionary(row => row.Shard, row => StoredJson.Read<Outcome>(row.Json));

    /// <summary>Every revision of every portfolio, oldest first.</summary>
    public Task<List<Statement>> StatementsAsync(string id) => database.RecordsAsync<Statement>("SELECT json FROM statements WHERE event = @id ORDER BY revision, portfolio", new { id });

    /// <summary>The units' lines as they stood in a revision, by shard.</summary>
    public async Task<Dictionary<int, UnitDelivery[]>> LinesAsync(string id, string portfolio, int revision) =>
        (await database.QueryAsync<(int Shard, string Json)>(
            """
            SELECT shard, json FROM statement_lines WHERE event = @id AND portfolio = @portfolio AND (shard, revision) IN
                (SELECT shard, max(revision) FROM statement_lines WHERE event = @id AND portfolio = @portfolio AND revision <= @revision GROUP BY shard)
            """,
            new { id, portfolio, revision }))
        .ToDictionary(row => row.Shard, row => StoredJson.Read<UnitDelivery[]>(row.Json));

    /// <summary>Stores a measurement, and any statement that follows from it. A revision that exists is refused, so nothing is settled twice.</summary>
    /// <param name="revised">The shards whose lines the statement changes.</param>
    public Task WriteAsync(string id, string portfolio, IReadOnlyList<ShardDelivery> measured, Outcome whole, Statement? statement, IReadOnlyList<ShardDelivery> revised, IReadOnlyList<Notice> notices) =>
        database.WriteAsync(transaction =>
        {
            foreach ((int shard, Outcome outcome) in measured.Select(part => (part.Shard, part.Outcome)).Append((Whole, whole)))
            {
                transaction.Execute(
                    "INSERT INTO outcomes VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (event, portfolio, shard) DO UPDATE SET json = excluded.json", id, portfolio, shard, StoredJson.Write(outcome));
            }

            if (statement is null)
            {
                return;
            }

            transaction.Execute("INSERT INTO statements VALUES (@p0, @p1, @p2, @p3)", id, portfolio, statement.Revision, StoredJson.Write(statement));
            foreach (ShardDelivery part in revised)
            {
                transaction.Execute("INSERT INTO statement_lines VALUES (@p0, @p1, @p2, @p3, @p4)", id, portfolio, part.Shard, statement.Revision, StoredJson.Write(part.Units));
            }

            NoticeStore.Add(transaction, notices);
        });
}
