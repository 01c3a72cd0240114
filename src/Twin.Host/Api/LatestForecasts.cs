using Microsoft.Extensions.Caching.Memory;
using Twin.Models;

namespace Twin.Host;

/// <summary>The part of a node's latest best forecast that its route sends.</summary>
internal sealed record LatestForecast(HalfHour Issued, ForecastSource Source, CompactCurves Curves, Series Mvar, Series Remainder);

/// <summary>This host's copies of the forecasts that have lately been asked for. Each is checked against its node's version before it is used.</summary>
internal sealed class LatestForecasts : IDisposable
{
    /// <summary>At about 12 kB each.</summary>
    private const int MostKept = 12_000;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(2);
    private static readonly MemoryCacheEntryOptions Entry = new() { Size = 1, SlidingExpiration = IdleLimit };

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MostKept });
    private readonly IGrainFactory grains;
    private readonly ForecastStore store;

    /// <summary>The cache drops expired entries by itself only while it is being used.</summary>
    private readonly Timer sweeper;

    public LatestForecasts(IGrainFactory grains, ForecastStore store) => (this.grains, this.store, sweeper) = (grains, store, new Timer(_ => cache.Compact(0), null, IdleLimit / 4, IdleLimit / 4));

    /// <returns>Null where the node has none.</returns>
    public async ValueTask<LatestForecast?> OfAsync(Node node)
    {
        if (cache.Get<Kept>(node.Id) is { } kept && kept.Version == await grains.Of(node).GetForecastVersionAsync())
        {
            return kept.Forecast;
        }

        (long version, byte[] block) = await store.LatestAsync(node.Id);
        if (block.Length == 0 || !Network.CarriesFlow(node))
        {
            return null;
        }

        var shared = SharedForecast.FromBytes(block);
        var forecast = new LatestForecast(shared.Issued, ForecastSource.From(shared.Provenance), shared.CurvesOf(ForecastModel.Best), shared.Mvar, shared.Remainder);
        return cache.Set(node.Id, new Kept(version, forecast), Entry).Forecast;
    }

    public void Dispose()
    {
        sweeper.Dispose();
        cache.Dispose();
    }

    private sealed record Kept(long Version, LatestForecast Forecast);
}
