using Twin.Formats;

namespace Twin.Host;

/// <summary>What the sources of weather share: their sites, and the keeping of a forecast for use and for scoring.</summary>
internal sealed class WeatherFeeds(FeedSettings settings, NetworkStore networks, Intake intake, FeedStore store)
{
    /// <summary>Two runs in a row have then been missed.</summary>
    public static readonly TimeSpan StaleAfter = TimeSpan.FromHours(18);

    private readonly SharedSites sites = SitesOf(settings);
    private volatile Placed? placed;

    public static SharedSites SitesOf(FeedSettings settings) =>
        new(settings.WeatherSites.DistinctBy(site => site.Name).ToDictionary(site => site.Name, site => new GeoPoint(site.Lat!.Value, site.Lon!.Value)), settings.WeatherSiteKm);

    /// <summary>The sites in use, once each node that lacks one has been given its nearest.</summary>
    public async Task<Dictionary<string, GeoPoint>> PlacesAsync()
    {
        long version = (await networks.CurrentAsync()).Version;
        return (placed = placed?.Version == version ? placed : new Placed(version, sites.PlacesIn(await intake.ChangeNetworkAsync(sites.Assign)))).Places;
    }

    /// <exception cref="InputException">It has nothing for the time to come.</exception>
    public async Task AddForecastAsync(string source, string site, PlacedWeather weather, DateTimeOffset issued, bool scoreOnly)
    {
        List<WeatherRun> runs = weather.Last > HalfHour.Containing(issued) ? weather.ToRuns(site, issued) : throw new InputException("the reply forecasts nothing");
        HalfHour known = runs[0].Issued!.Value;
        await store.AddTrialAsync(site, source, known, new SiteWeather(runs).KnownAt(known, new HalfHourRange(known, weather.Last!.Value + 1)));
        await intake.AddWeatherAsync(scoreOnly ? [] : runs);
    }

    private sealed record Placed(long Version, Dictionary<string, GeoPoint> Places);
}
