namespace Twin.Models;

/// <summary>The node that is forecast, its surroundings, and when.</summary>
internal sealed record ForecastContext(Network Network, Node Node, LocalCalendar Calendar, SiteWeather Weather, HalfHour Issued)
{
    public HalfHourRange Horizon => HalfHourRange.Of(Issued, NodeForecast.Horizon);

    public Techniques Techniques { get; init; } = Techniques.All;

    public GeoPoint? Location => Network.LocationOf(Node.Id);

    /// <summary>The half-hours before an issue for which settlement has not delivered generation yet.</summary>
    public int SettlementGap => Network.HasMeteredGeneration(Node.Id) ? Case.SettlementDelay : 0;

    /// <summary>Learning sees only what lies before this, so that it is the same at any time of the day.</summary>
    public HalfHour LearnsUntil => Issued.UtcMidnight - SettlementGap;

    /// <summary>Whether any weather came as a forecast, so that what was known of a time depends on when one asks.</summary>
    public bool HasWeatherForecasts => Weather.LatestIssue(Issued) is not null;

    public bool Uses(Techniques technique) => (Techniques & technique) != 0;

    public ForecastContext AtMidnight() => this with { Issued = Issued.UtcMidnight };

    public WeatherFrame KnownWeather(HalfHourRange range) => Weather.KnownAt(Issued, range);

    /// <summary>The known weather, but on each of the <paramref name="days"/> as it was forecast at 00:00 the day before, where it was.</summary>
    public WeatherFrame DayAheadWeather(HalfHourRange range, HalfHourRange days) => WeatherFrame.Layered(
        range,
        [KnownWeather(range), .. days.UtcDays.Select(day => Weather.KnownAt(HalfHour.StartOfDay(day - 1), HalfHourRange.OfUtcDay(day)))]);

    /// <param name="usesWeather">Whether the model reads any.</param>
    public Provenance Provenance(string method, IReadOnlyList<string> fallbacks, HalfHourRange trainedOn, HalfHour? lastReading, bool usesWeather) =>
        new(method, fallbacks, trainedOn, lastReading, usesWeather ? Network.WeatherSiteOf(Node.Id) : null, usesWeather ? Weather.LatestIssue(Issued) : null);
}
