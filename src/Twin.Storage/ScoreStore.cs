using Twin.Domain;

namespace Twin.Storage;

/// <summary>How each node's forecasts fared, a block for each local day. They outlast the runs that they score.</summary>
internal sealed class ScoreStore(Database database)
{
    /// <summary>Both dates are included.</summary>
    public async Task<IEnumerable<(DateOnly Date, byte[] Block)>> ReadAsync(string node, DateOnly first, DateOnly last) =>
        (await database.QueryAsync<(int Day, byte[] Block)>(
            "SELECT day, block FROM forecast_scores WHERE node = @node AND day BETWEEN @first AND @last", new { node, first = Number(first), last = Number(last) }))
        .Select(row => (first.AddDays(row.Day - Number(first)), row.Block));

    public Task WriteAsync(string node, IReadOnlyList<(DateOnly Date, byte[] Block)> days) => database.WriteOwnedAsync(transaction =>
    {
        foreach ((DateOnly date, byte[] block) in days)
        {
            transaction.Queue("INSERT INTO forecast_scores VALUES (@p0, @p1, @p2) ON CONFLICT (node, day) DO UPDATE SET block = excluded.block", node, Number(date), block);
        }
    });

    private static int Number(DateOnly date) => HalfHour.StartOf(date).UtcDay;
}
