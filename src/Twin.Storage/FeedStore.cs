using Twin.Domain;

namespace Twin.Storage;

/// <summary>Each feed's counts and cursors, which only its own grain writes, and the weather forecasts that wait to be scored.</summary>
internal sealed class FeedStore(Database database)
{
    public const int TrialDays = 35;

    public async Task<FeedState> StateAsync(string feed) => (await database.RecordsAsync<FeedState>("SELECT json FROM feeds WHERE name = @feed", new { feed })).FirstOrDefault() ?? new FeedState();

    public Task<List<FeedItemState>> ItemsAsync(string feed) => database.RecordsAsync<FeedItemState>("SELECT json FROM feed_items WHERE feed = @feed ORDER BY item", new { feed });

    public Task WriteAsync(string feed, FeedState state, IReadOnlyCollection<FeedItemState> items, params IReadOnlyCollection<string> removed) => database.WriteAsync(transaction =>
    {
        transaction.Execute("INSERT INTO feeds VALUES (@p0, @p1) ON CONFLICT (name) DO UPDATE SET json = excluded.json", feed, StoredJson.Write(state));
        foreach (FeedItemState item in items)
        {
            transaction.Execute("INSERT INTO feed_items VALUES (@p0, @p1, @p2) ON CONFLICT (feed, item) DO UPDATE SET json = excluded.json", feed, item.Key, StoredJson.Write(item));
        }

        foreach (string key in removed)
        {
            transaction.Execute("DELETE FROM feed_items WHERE feed = @p0 AND item = @p1", feed, key);
        }
    });

    public Task AddTrialAsync(string site, string source, HalfHour issued, WeatherFrame forecast) => database.WriteAsync(transaction =>
    {
        transaction.Execute("DELETE FROM weather_trials WHERE site = @p0 AND issued < @p1", site, issued.PlusDays(-TrialDays).Index);
        transaction.Execute("INSERT INTO weather_trials VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (site, source, issued) DO UPDATE SET block = excluded.block", site, source, issued.Index, forecast.ToBytes());
    });

    public Task<List<string>> TrialSitesAsync() => database.QueryAsync<string>("SELECT DISTINCT site FROM weather_trials");

    public async Task<List<(string Source, HalfHour Issued, WeatherFrame Forecast)>> TrialsAsync(string site) =>
        (await database.QueryAsync<(string Source, int Issued, byte[] Block)>("SELECT source, issued, block FROM weather_trials WHERE site = @site", new { site }))
        .ConvertAll(row => (row.Source, new HalfHour(row.Issued), HistoryBlocks.ToWeatherFrame(row.Block)));
}
