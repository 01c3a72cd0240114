using Twin.Formats;

namespace Twin.Host;

/// <summary>The Deutscher Wetterdienst's ten-day forecast for each site that has a station.</summary>
internal sealed class MosmixFeed(FeedSettings settings, WeatherFeeds weather) : IFeed
{
    public const string FeedName = "mosmix";

    /// <summary>It is issued every six hours, and appears an hour or so later.</summary>
    private static readonly TimeSpan UntilNextIssue = TimeSpan.FromHours(7);

    public string Name => FeedName;

    public FeedLimits Limits => settings.Mosmix;

    public async Task<IReadOnlyList<FeedItem>> ItemsAsync()
    {
        Dictionary<string, GeoPoint> inUse = await weather.PlacesAsync();
        return [.. settings.WeatherSites.Where(site => site.Station is { Length: > 0 } && inUse.ContainsKey(site.Name)).DistinctBy(site => site.Name).Select(site =>
            new FeedItem($"{site.Name} {site.Station}", $"station {site.Station} for {site.Name}", poll => FetchAsync(poll, site)) { Site = settings.Mosmix.ScoreOnly ? null : site.Name, StaleAfter = WeatherFeeds.StaleAfter })];
    }

    private async Task<FeedStep> FetchAsync(FeedPoll poll, SiteSettings site)
    {
        using var reply = new MemoryStream(await poll.Http.DownloadAsync(settings.Mosmix.Url.Replace("{id}", site.Station)));
        PlacedWeather station = Mosmix.Read(reply, "the reply").Find(one => one.Station == site.Station) ?? throw new InputException("the reply is for another station");
        DateTimeOffset issued = station.Issued <= poll.Now.AddHours(1) ? station.Issued.Value : throw new InputException($"the reply is issued at {station.Issued:u}, which is still to come");
        if (issued <= poll.Cursor.Newest)
        {
            return new FeedStep(poll.Cursor, poll.Next(HalfHour.Duration));
        }

        await weather.AddForecastAsync(FeedName, site.Name, station, issued, settings.Mosmix.ScoreOnly);
        return new FeedStep(poll.Cursor with { Newest = issued }, new[] { issued + UntilNextIssue, poll.Next(HalfHour.Duration) }.Max());
    }
}
