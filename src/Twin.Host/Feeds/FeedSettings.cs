using System.ComponentModel.DataAnnotations;

namespace Twin.Host;

/// <summary>The <c>Feeds</c> section of the settings. Each feed is off until its part says what it needs.</summary>
internal sealed class FeedSettings
{
    public const string Section = "Feeds";

    public NerdaSettings Nerda { get; } = new();

    public SettlementSettings Settlement { get; } = new();

    public MosmixSettings Mosmix { get; } = new();

    public OpenMeteoSettings OpenMeteo { get; } = new();

    public NesoSettings Neso { get; } = new();

    public ElexonSettings Elexon { get; } = new();

    public List<SiteSettings> WeatherSites { get; } = [];

    /// <summary>A node further than this from every weather site starts a new one.</summary>
    [Range(1, 2000)]
    public double WeatherSiteKm { get; set; } = 30;

    public bool HasWeather => Mosmix.Enabled || OpenMeteo.Enabled;

    public IEnumerable<string> Secrets => new[] { Nerda.ApiKey, Nerda.Token, Settlement.ApiKey, OpenMeteo.ApiKey }.OfType<string>();
}

internal sealed class NerdaSettings : FeedLimits, IValidatableObject
{
    /// <summary>The list of all substations is over a hundred megabytes, and takes a minute.</summary>
    public NerdaSettings() => (CallsPerMinute, TimeoutSeconds, LargestReplyMb) = (120, 180, 256);

    [WebAddress]
    public string Url { get; set; } = "https://nerda-prod-apis-v2.azurewebsites.net/api/";

    public string? Username { get; set; }

    public string? ApiKey { get; set; }

    /// <summary>A portal token, in place of the name and the key.</summary>
    [HeaderText]
    public string? Token { get; set; }

    /// <summary>The ids of the substations to discover. None asks for all.</summary>
    public List<string> Substations { get; } = [];

    /// <summary>Maps what is proposed for any node that has no signals, without a review.</summary>
    public bool AcceptProposals { get; set; }

    [Range(0, 3660)]
    public int BackfillDays { get; set; } = 400;

    [Range(1, 366)]
    public int WindowDays { get; set; } = 28;

    public bool IsOn => !string.IsNullOrEmpty(ApiKey) || !string.IsNullOrEmpty(Token);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => !string.IsNullOrEmpty(ApiKey) && string.IsNullOrEmpty(Username) ? [new("ApiKey needs the Username that it belongs to.")] : [];
}

internal sealed class SettlementSettings : FeedLimits, IValidatableObject
{
    /// <summary>Watched for D0036 files.</summary>
    public string? Folder { get; set; }

    /// <summary>With <c>{site}</c>, <c>{from}</c> and <c>{to}</c>.</summary>
    [WebAddress]
    public string? Url { get; set; }

    /// <summary>Each generator's pseudonym, by its id: a short way to map it.</summary>
    public Dictionary<string, string> Sites { get; } = [];

    [HeaderText]
    public string? ApiKey { get; set; }

    [Required, RegularExpression("[A-Za-z0-9-]+")]
    public string ApiKeyHeader { get; set; } = "api-key";

    /// <summary>Where a file's dates start.</summary>
    public string FileTimeZone { get; set; } = "UTC";

    /// <summary>Where the service's dates start.</summary>
    public string ServiceTimeZone { get; set; } = LocalCalendar.DefaultZone;

    [Range(0, 3660)]
    public int BackfillDays { get; set; } = 400;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
    [
        .. ((string[])["{site}", "{from}", "{to}"]).Where(part => Url is { Length: > 0 } && !Url.Contains(part, StringComparison.Ordinal)).Select(part => new ValidationResult($"Url needs {part}.")),
        .. new[] { FileTimeZone, ServiceTimeZone }.Where(zone => NodaTime.DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone ?? "") is null).Select(zone => new ValidationResult($"{InputException.Quote(zone)} is not a time zone such as UTC or Europe/London.")),
    ];
}

internal sealed class MosmixSettings : FeedLimits
{
    public bool Enabled { get; set; }

    [Required, WebAddress]
    public string Url { get; set; } = "https://opendata.dwd.de/weather/local_forecasts/mos/MOSMIX_L/single_stations/{id}/kml/MOSMIX_L_LATEST_{id}.kmz";

    /// <summary>Scores the source and lets no forecast use it.</summary>
    public bool ScoreOnly { get; set; }
}

internal sealed class OpenMeteoSettings : FeedLimits
{
    /// <summary>Within the free service's 5,000 an hour and 10,000 a day.</summary>
    public OpenMeteoSettings() => (CallsPerMinute, CallsPerDay) = (80, 9500);

    public bool Enabled { get; set; }

    /// <summary>For commercial use, which also has addresses of its own.</summary>
    public string? ApiKey { get; set; }

    /// <summary>Empty leaves this part out, as it does the next two.</summary>
    [WebAddress]
    public string? ForecastUrl { get; set; } = "https://api.open-meteo.com/v1/forecast";

    [WebAddress]
    public string? EnsembleUrl { get; set; } = "https://ensemble-api.open-meteo.com/v1/ensemble";

    [WebAddress]
    public string? ArchiveUrl { get; set; } = "https://archive-api.open-meteo.com/v1/archive";

    [Required]
    public string EnsembleModel { get; set; } = "dwd_icon_eu_eps";

    /// <summary>Scores the single forecast and lets no forecast of the twin's use it.</summary>
    public bool ScoreOnly { get; set; }

    [Range(0, 18_000)]
    public int BackfillDays { get; set; } = 1096;
}

internal sealed class NesoSettings : FeedLimits
{
    /// <summary>The addresses of historic demand files.</summary>
    [WebAddress]
    public List<string> Urls { get; } = [];

    /// <summary>A node whose readings are national demand.</summary>
    public string? Node { get; set; }
}

internal sealed class ElexonSettings : FeedLimits
{
    public ElexonSettings() => LargestReplyMb = 128;

    public bool Enabled { get; set; }

    [Required, WebAddress]
    public string Url { get; set; } = "https://data.elexon.co.uk/bmrs/api/v1";

    /// <summary>Also fetches every balancing unit's data, which is far larger.</summary>
    public bool UnitData { get; set; }

    [Range(0, 3660)]
    public int BackfillDays { get; set; } = 400;
}

internal sealed class SiteSettings
{
    [Required, StringLength(Node.LongestId)]
    public string Name { get; set; } = "";

    [Required, Range(-90, 90)]
    public double? Lat { get; set; }

    [Required, Range(-180, 180)]
    public double? Lon { get; set; }

    /// <summary>The MOSMIX station, with any leading zero.</summary>
    [RegularExpression("[A-Za-z0-9]{4,5}")]
    public string? Station { get; set; }
}
