using Twin.Domain;

namespace Twin.Storage;

/// <summary>Scenarios, and the forecasts on which pinned ones stand. Only a scenario's own grain writes it.</summary>
internal sealed class ScenarioStore(Database database)
{
    public const int MostOfAKey = 200, MostEventsOfAKey = 20_000;

    public async Task<Scenario?> FindAsync(string id) => (await database.RecordsAsync<Scenario>("SELECT json FROM scenarios WHERE id = @id", new { id })).FirstOrDefault();

    public Task<List<Scenario>> AllAsync() => database.RecordsAsync<Scenario>("SELECT json FROM scenarios");

    public Task<List<string>> IdsAsync() => database.QueryAsync<string>("SELECT id FROM scenarios");

    /// <exception cref="InputException">Its owner would pass a limit.</exception>
    public Task WriteAsync(Scenario scenario)
    {
        string json = StoredJson.Write(scenario);
        return database.WriteAsync(transaction =>
        {
            if (transaction.Execute(
                """
                INSERT INTO scenarios VALUES (@p0, @p1, @p2, @p3, @p4, @p5)
                ON CONFLICT (id) DO UPDATE SET revision = @p2, events = @p3, expires_ms = @p4, json = @p5 WHERE scenarios.revision = @p2 - 1
                """,
                scenario.Id, scenario.Owner, scenario.Revision, scenario.Events.Length, scenario.ExpiresAt?.ToUnixTimeMilliseconds(), json) == 0)
            {
                throw new StaleWriteException(scenario.Id, scenario.Revision);
            }

            transaction.Execute("DELETE FROM pinned_bases WHERE scenario = @p0 AND issued <> @p1", scenario.Id, scenario.Pinned?.Index ?? -1);
            if (transaction.Scalar("SELECT 1 FROM scenarios WHERE owner = @p0 GROUP BY owner HAVING count(*) > @p1 OR sum(events) > @p2", scenario.Owner, MostOfAKey, MostEventsOfAKey) is not null)
            {
                throw new InputException($"a key may have {MostOfAKey} scenarios with {MostEventsOfAKey:N0} events in all; delete some");
            }
        });
    }

    public Task DeleteAsync(string id) => database.WriteAsync(transaction =>
    {
        transaction.Execute("DELETE FROM scenarios WHERE id = @p0", id);
        transaction.Execute("DELETE FROM pinned_bases WHERE scenario = @p0", id);
    });

    public async Task<T?> PinnedAsync<T>(string scenario, HalfHour issued, string node) =>
        (await database.RecordsAsync<T>("SELECT json FROM pinned_bases WHERE scenario = @scenario AND issued = @index AND node = @node", new { scenario, index = issued.Index, node })).FirstOrDefault();

    public Task PinAsync<T>(string scenario, HalfHour issued, string node, T basis) =>
        database.WriteAsync(transaction => transaction.Execute("INSERT INTO pinned_bases VALUES (@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING", scenario, issued.Index, node, StoredJson.Write(basis)));
}
