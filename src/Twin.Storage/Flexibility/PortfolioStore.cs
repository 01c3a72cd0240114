using System.Collections.Concurrent;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>Each portfolio's latest outlook and stated limits, and the providers behind them.</summary>
internal sealed class PortfolioStore(Database database)
{
    private readonly ConcurrentDictionary<string, PortfolioOutlook> cache = new();

    /// <summary>By portfolio. Only those that have changed are read again.</summary>
    public async Task<Dictionary<string, PortfolioOutlook>> OutlooksAsync()
    {
        Dictionary<string, PortfolioOutlook> outlooks = [];
        foreach ((string portfolio, long version) in await database.QueryAsync<(string, long)>("SELECT portfolio, version FROM outlooks"))
        {
            outlooks[portfolio] = cache.GetValueOrDefault(portfolio) is { } held && held.Version >= version ? held : (await OutlookAsync(portfolio))!;
        }

        return outlooks;
    }

    public async Task<PortfolioOutlook?> OutlookAsync(string portfolio) =>
        await database.RecordsAsync<PortfolioOutlook>("SELECT json FROM outlooks WHERE portfolio = @portfolio", new { portfolio }) is [var outlook] ? cache[portfolio] = outlook : null;

    public Task WriteAsync(PortfolioOutlook outlook) => database.WriteAsync(transaction =>
    {
        if (transaction.Execute(
            "INSERT INTO outlooks VALUES (@p0, @p1, @p2) ON CONFLICT (portfolio) DO UPDATE SET version = @p1, json = @p2 WHERE outlooks.version = @p1 - 1",
            outlook.Portfolio, outlook.Version, StoredJson.Write(outlook)) == 0)
        {
            throw new StaleWriteException(outlook.Portfolio, outlook.Version);
        }
    });

    public async Task<List<FlexLimit>> LimitsAsync(HalfHourRange range) =>
        (await database.QueryAsync<(string Portfolio, int Time, double? Up, double? Down)>(
            "SELECT portfolio, time, up_mw, down_mw FROM flex_limits WHERE time >= @start AND time < @end ORDER BY time, portfolio", new { start = range.Start.Index, end = range.End.Index }))
        .ConvertAll(row => new FlexLimit(row.Portfolio, new HalfHour(row.Time), row.Up, row.Down));

    public Task WriteAsync(List<FlexLimit> limits) => database.WriteAsync(transaction => limits.ForEach(limit => transaction.Execute(
        "INSERT INTO flex_limits VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (time, portfolio) DO UPDATE SET up_mw = @p2, down_mw = @p3", limit.Time.Index, limit.Portfolio, limit.UpMw, limit.DownMw)));

    /// <summary>Those that have any settings, by id.</summary>
    public async Task<Dictionary<string, Provider>> ProvidersAsync() => (await database.RecordsAsync<Provider>("SELECT json FROM providers")).ToDictionary(provider => provider.Id);

    public Task WriteAsync(Provider provider) => database.WriteAsync(transaction =>
    {
        transaction.Execute("INSERT INTO providers VALUES (@p0, @p1) ON CONFLICT (id) DO UPDATE SET json = excluded.json", provider.Id, StoredJson.Write(provider));
        Counters.Increment(transaction, Counter.Flex);
    });
}
