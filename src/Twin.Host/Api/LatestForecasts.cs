using Microsoft.Extensions.Caching.Memory;
using Twin.Models;

namespace Twin.Host;

/// <summary>The part of a node's latest best forecast that its route sends.</summary>
internal sealed record LatestForecast(long Version, HalfHour Issued, ForecastSource Source, ForecastCurves Curves, Series Mvar, Series Remainder);

/// <summary>This host's copies of the forecasts that have lately been asked for. Each is checked against its node's version before it is used.</summary>
internal sealed class LatestForecasts(IGrainFactory grains, ForecastStore store) : IDisposable
{
    /// <summary>At about 45 kB each.</summary>
    private const int MostKept = 12_000;
    private static readonly MemoryCacheEntryOptions Entry = new() { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(10) };

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MostKept });

    /// <returns>Null where the node has none.</returns>
    public async ValueTask<LatestForecast?> OfAsync(Node node)
    {
        if (cache.Get<LatestForecast>(node.Id) is { } kept && kept.Version == await grains.Of(node).GetForecastVersionAsync())
        {
            return kept;
        }

        (long version, byte[] block) = await store.LatestAsync(node.Id);
        return block.Length > 0 && Network.CarriesFlow(node) && SharedForecast.FromBytes(block) is var shared
            ? cache.Set(node.Id, new LatestForecast(version, shared.Issued, ForecastSource.From(shared.Provenance), shared.CurvesOf(ForecastModel.Best), shared.Mvar, shared.Remainder), Entry)
            : null;
    }

    public void Dispose() => cache.Dispose();
}
