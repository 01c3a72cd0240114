using System.ComponentModel.DataAnnotations;

namespace Twin.Grains;

/// <summary>The <c>Twin</c> section of the settings.</summary>
internal sealed class TwinOptions
{
    public const string Section = "Twin";

    /// <summary>Scheduled runs are at 00:00 UTC and then at this interval.</summary>
    [Range(1, 24)]
    public int ForecastEveryHours { get; set; } = 6;

    [Range(1, 36_500)]
    public int KeepForecastsDays { get; set; } = 400;

    /// <summary>Raw samples, not the half-hourly readings that were made from them. 0 keeps them for ever.</summary>
    [Range(0, 36_500)]
    public int KeepSamplesDays { get; set; }

    /// <summary>An older weather forecast is deleted once observed weather, or for an ensemble any other, covers its times.</summary>
    [Range(3, 36_500)]
    public int KeepWeatherRunsDays { get; set; } = 7;

    /// <summary>How often, in real time, each parent compares its children's stored versions with those it has heard of.</summary>
    [Range(1, 86_400)]
    public int RepairEverySeconds { get; set; } = 10;

    /// <summary>How many models may be fitted at once. 0 is one for each processor.</summary>
    [Range(0, 1024)]
    public int ModelWorkers { get; set; }

    /// <summary>Whether a system node sets its reserve each day without being asked.</summary>
    public bool DailyReserve { get; set; } = true;

    /// <summary>No sum over fewer homes is shown to anyone but their provider.</summary>
    [Range(1, 1_000_000)]
    public int FewestHomes { get; set; } = 10;

    /// <summary>The origins, such as <c>https://flex.example.com</c>, to which webhooks and requests to providers may go. Separated by spaces.</summary>
    public string AllowedTargets { get; set; } = "";

    /// <summary>Raster tiles for the map, with <c>{z}</c>, <c>{x}</c> and <c>{y}</c>. Browsers fetch them; empty draws the coast alone.</summary>
    [RegularExpression(@"https?://[A-Za-z0-9.:-]+/\S*")]
    public string TileUrl { get; set; } = "";

    public string TileCredit { get; set; } = "";

    /// <summary>The latest scheduled run at or before the time.</summary>
    public Domain.HalfHour LastRunDue(Domain.HalfHour now) => now - (now.OfUtcDay % (2 * ForecastEveryHours));
}
