using Microsoft.Extensions.Caching.Memory;
using Twin.Models;

namespace Twin.Host;

/// <summary>The part of a node's latest best forecast that its route sends.</summary>
internal sealed record LatestForecast(HalfHour Issued, ForecastSource Source, ForecastCurves Curves, Series Mvar, Series Remainder);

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

    public void Dispose() => cache.Dispose();

    private sealed record Kept(long Version, LatestForecast Forecast);
}
