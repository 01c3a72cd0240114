using System.Collections.Concurrent;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>Weather as it was sent, with each site's half-hourly form cached for all the nodes that share it.</summary>
internal sealed class WeatherStore(Database database)
{
    private const int None = -1;
    private const int PartLength = 32 * HalfHour.PerDay;

    private readonly ConcurrentDictionary<string, Lazy<Task<CachedSite>>> cache = new();
    private readonly Counters counters = new(database);
    private long prunings;

    public async Task<SiteWeather> ReadAsync(string? site)
    {
        if (site is null)
        {
            return SiteWeather.None;
        }

        if (await counters.ReadAsync(Counter.WeatherPruned) is var pruned && Interlocked.Exchange(ref prunings, pruned) != pruned)
        {
            cache.Clear();
        }

        long version = (await database.QueryAsync<long?>("SELECT max(version) FROM weather WHERE site = @site", new { site }))[0] ?? 0;
        while (true)
        {
            Lazy<Task<CachedSite>> entry = cache.GetOrAdd(site, _ => Loading(site, new CachedSite(0, SiteWeather.None), version));
            try
            {
                CachedSite cached = await entry.Value;
                if (cached.Version >= version)
                {
                    return cached.Weather;
                }

                cache.TryUpdate(site, Loading(site, cached, version), entry);
            }
            catch
            {
                cache.TryRemove(KeyValuePair.Create(site, entry));
                throw;
            }
        }
    }

    public Task<List<string>> SitesAsync() => database.QueryAsync<string>("SELECT DISTINCT site FROM weather");

    /// <summary>Deletes the forecasts from before the time that other weather has taken the place of.</summary>
    public async Task PruneAsync(HalfHour before)
    {
        List<(string Site, HalfHour Issued, bool IsEnsemble)> old = [];
        foreach (string site in await SitesAsync())
        {
            old.AddRange((await ReadAsync(site)).Superseded(before).Select(run => (site, run.Issued, run.IsEnsemble)));
        }

        await (old.Count == 0 ? Task.CompletedTask : database.WriteAsync(transaction =>
        {
            old.ForEach(run => transaction.Execute($"DELETE FROM weather WHERE site = @p0 AND issued = @p1 AND member {(run.IsEnsemble ? "<>" : "=")} {None}", run.Site, run.Issued.Index));
            Counters.Increment(transaction, Counter.WeatherPruned);
        }));
    }

    /// <summary>Lays the runs over what is stored, whole or not at all.</summary>
    /// <returns>The range over which anything changed; empty for a repeat.</returns>
    public Task<HalfHourRange> WriteAsync(IReadOnlyCollection<WeatherRun> runs) => database.WriteAsync(transaction =>
    {
        HalfHourRange changed = default;
        long? version = null;
        foreach (WeatherRun run in runs)
        {
            HalfHourRange whole = run.Samples.Range;
            for (int part = whole.Start.Index / PartLength; part * PartLength < whole.End.Index; part++)
            {
                (int issued, int member) = (run.Issued?.Index ?? None, run.Member ?? None);
                WeatherFrame sent = run.Samples.Within(HalfHourRange.Of(new HalfHour(part * PartLength), PartLength));
                object? block = transaction.Scalar("SELECT block FROM weather WHERE site = @p0 AND issued = @p1 AND member = @p2 AND part = @p3", run.Site, issued, member, part);
                WeatherFrame stored = block is byte[] bytes ? HistoryBlocks.ToWeatherFrame(bytes) : WeatherFrame.Empty;
                WeatherFrame merged = Joined([stored, sent]);
                if (!merged.SameAs(stored))
                {
                    changed = changed.Cover(sent.Range);
                    transaction.Execute(
                        """
                        INSERT INTO weather VALUES (@p0, @p1, @p2, @p3, @p4, @p5)
                        ON CONFLICT (site, issued, member, part) DO UPDATE SET version = excluded.version, block = excluded.block
                        """,
                        run.Site, issued, member, part, version ??= Counters.Increment(transaction, Counter.Weather), merged.ToBytes());
                }
            }
        }

        return changed;
    });

    private static WeatherFrame Joined(WeatherFrame[] parts)
    {
        var joined = WeatherFrame.Layered(parts.Aggregate(default(HalfHourRange), (range, part) => range.Cover(part.Range)), parts);
        return new WeatherFrame(variable => joined[variable].KnownRange() is { IsEmpty: false } known ? joined[variable].Slice(known) : Series.Empty);
    }

    private Lazy<Task<CachedSite>> Loading(string site, CachedSite old, long version) => new(() => Task.Run(async () =>
    {
        List<(int Issued, int Member, byte[] Block)> rows = await database.QueryAsync<(int, int, byte[])>(
            """
            SELECT issued, member, block FROM weather
            WHERE site = @site AND (issued, member) IN (SELECT issued, member FROM weather WHERE site = @site AND version > @since)
            """,
            new { site, since = old.Version });
        WeatherRun[] runs =
        [
            .. rows.GroupBy(row => (row.Issued, row.Member)).Select(run => new WeatherRun(
                site,
                run.Key.Issued == None ? null : new HalfHour(run.Key.Issued),
                run.Key.Member == None ? null : run.Key.Member,
                Joined([.. run.Select(row => HistoryBlocks.ToWeatherFrame(row.Block))]))),
        ];
        return new CachedSite(version, old.Weather.With(runs));
    }));

    private sealed record CachedSite(long Version, SiteWeather Weather);
}
