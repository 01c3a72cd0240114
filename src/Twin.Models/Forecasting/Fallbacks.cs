namespace Twin.Models;

/// <summary>The labels by which a node's own model says how it fell short.</summary>
internal static class Fallbacks
{
    public const string TinyLoad = "tiny-load: too small for a profile, so its mean stands";
    public const string NoWeather = "no-weather: too little weather to learn from, so the model uses the calendar alone";
    public const string NormallyOpen = "normally-open: not corrected";
    public const string NoVolumeCorrection = "uncorrected: under 75% of the recent data is valid";
    public const string NoInstantCorrection = "volume-only: under 75% of the recent weeks' data is valid";
    public const string AssumedBands = "assumed-bands: no errors have been measured yet";
    public const string Unmetered = "default-model: no meter, so estimated from capacity";
    public const string FewReadings = "default-model: too few readings, so estimated from capacity";
    public const string NoLocation = "no-location: the sun is placed by the time zone";
    public const string NoCapacity = "no-capacity: the highest reading stands in";
    public const string NoBoosting = "no-boosting: LightGBM cannot load here (it needs x64, and libgomp1 on Linux), so the other experts stand alone";

    public static string ShortHistory(string method) => $"short-history: under 14 days of readings, so a {method} stands in";

    public static string Borrowed(int ownDays, IEnumerable<Node> lenders) =>
        $"borrowed: it has {ownDays} {(ownDays == 1 ? "day" : "days")} of its own readings, so it learns from {string.Join(", ", lenders.Select(lender => lender.Id))}";

    public static string Switched(double mw, HalfHour since) => $"switched: a step of {mw:+0.00;-0.00} MW since {since} is expected to last as long again";

    public static string Stale(int days) => $"stale: no valid reading for over {days} days";

    /// <summary>Null where the variable is known throughout the horizon.</summary>
    public static string? WeatherGap(WeatherVariable variable, Series values, HalfHourRange horizon) =>
        horizon.Length - values.Within(horizon).CountKnown() is var missing and > 0
            ? $"climatology: no {variable.Column()} for {missing} of {horizon.Length} half-hours"
            : null;
}
