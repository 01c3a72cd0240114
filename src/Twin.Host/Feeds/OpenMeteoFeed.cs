using Twin.Formats;

namespace Twin.Host;

/// <summary>Open-Meteo's forecast, ensemble and archive for each weather site. They share one allowance of calls.</summary>
internal sealed class OpenMeteoFeed(FeedSettings settings, WeatherFeeds weather, Intake intake) : IFeed
{
    public const string FeedName = "open-meteo";

    private const int ArchiveLagDays = 5, Members = 40;

    /// <summary>A forecast also brings its last days, to bridge the archive's lag.</summary>
    private const int PastDays = ArchiveLagDays + 2, ForecastDays = 11, EnsembleDays = 5;

    private static readonly TimeSpan BetweenRuns = TimeSpan.FromHours(6);

    private readonly OpenMeteoSettings meteo = settings.OpenMeteo;
    private readonly FeedWindows archive = new(TimeSpan.FromDays(settings.OpenMeteo.BackfillDays), TimeSpan.FromDays(366), TimeSpan.FromDays(1), TimeSpan.FromDays(1)) { Lag = TimeSpan.FromDays(ArchiveLagDays) };

    public string Name => FeedName;

    public FeedLimits Limits => meteo;

    public async Task<IReadOnlyList<FeedItem>> ItemsAsync() => [.. (await weather.PlacesAsync()).SelectMany(site => ItemsOf(site.Key, site.Value))];

    private IEnumerable<FeedItem> ItemsOf(string site, GeoPoint place)
    {
        (string Part, string? Url, TimeSpan StaleAfter, Func<FeedPoll, Task<FeedStep>> Poll)[] parts =
        [
            ("forecast", meteo.ForecastUrl, WeatherFeeds.StaleAfter, poll => ForecastAsync(poll, FeedName, site, meteo.ScoreOnly,
                GetAsync(poll, meteo.ForecastUrl!, place, OpenMeteo.SingleRunVariables, $"past_days={PastDays}&forecast_days={ForecastDays}", PastDays + ForecastDays))),
            ("archive", meteo.ArchiveUrl, TimeSpan.FromDays(PastDays + 3), poll => archive.StepAsync(poll, (from, to) => ObservedAsync(poll, site, place, from, to))),
            ("ensemble", meteo.EnsembleUrl, WeatherFeeds.StaleAfter, poll => ForecastAsync(poll, $"{FeedName}-ensemble", site, scoreOnly: false,
                GetAsync(poll, meteo.EnsembleUrl!, place, OpenMeteo.EnsembleVariables, $"models={Uri.EscapeDataString(meteo.EnsembleModel)}&forecast_days={EnsembleDays}", EnsembleDays, Members))),
        ];
        return parts.Where(part => part.Url is { Length: > 0 })
            .Select(part => new FeedItem($"{part.Part} {site}", $"the {part.Part} for {site}", part.Poll) { Site = part.Part == "forecast" && meteo.ScoreOnly ? null : site, StaleAfter = part.StaleAfter });
    }

    /// <summary>A reply does not say when it was issued, so it counts from now unless its values are those of the last.</summary>
    private async Task<FeedStep> ForecastAsync(FeedPoll poll, string source, string site, bool scoreOnly, Task<PlacedWeather> fetching)
    {
        PlacedWeather forecast = await fetching;
        (string mark, DateTimeOffset issued) = (string.Join(' ', forecast.Columns.SelectMany(column => column.Values)).GetStableMark(), HalfHour.Containing(poll.Now).Start);
        if (poll.Cursor.Seen.GetValueOrDefault(source) == mark)
        {
            return new FeedStep(poll.Cursor, poll.Next(BetweenRuns / 3));
        }

        await weather.AddForecastAsync(source, site, forecast, issued, scoreOnly);
        return new FeedStep(poll.Cursor with { Newest = issued, Seen = new() { [source] = mark } }, poll.Next(BetweenRuns));
    }

    private async Task<DateTimeOffset?> ObservedAsync(FeedPoll poll, string site, GeoPoint place, DateTimeOffset from, DateTimeOffset to)
    {
        PlacedWeather past = await GetAsync(poll, meteo.ArchiveUrl!, place, OpenMeteo.SingleRunVariables, $"start_date={from.UtcDateTime:yyyy-MM-dd}&end_date={to.UtcDateTime:yyyy-MM-dd}", (to - from).Days + 1);
        await intake.AddWeatherAsync(past.Last > HalfHour.Containing(poll.Now) ? throw new InputException("the archive's reply runs into the future") : past.ToRuns(site, issued: null));
        return past.Last?.Start;
    }

    /// <summary>The service counts a call once for each ten series and each fortnight.</summary>
    private async Task<PlacedWeather> GetAsync(FeedPoll poll, string url, GeoPoint place, string variables, string span, int days, int members = 1)
    {
        bool isPaid = meteo.ApiKey is { Length: > 0 };
        string address = isPaid && new Uri(url).Host is var host && host.EndsWith("api.open-meteo.com", StringComparison.Ordinal) && !host.StartsWith("customer-", StringComparison.Ordinal) ? url.Replace("://", "://customer-") : url;
        byte[] reply = await poll.Http.GetAsync(
            $"{address}{(url.Contains('?') ? '&' : '?')}latitude={place.Lat:0.####}&longitude={place.Lon:0.####}&hourly={variables}&wind_speed_unit=ms&timezone=GMT&{span}{(isPaid ? $"&apikey={Uri.EscapeDataString(meteo.ApiKey!)}" : "")}",
            weight: Math.Max(1, members * variables.Split(',').Length / 10.0) * Math.Max(1, days / 14.0));
        return JsonFile.Read(reply, OpenMeteo.Read) is [var only] ? only : throw new InputException("the reply is not for one place");
    }
}
