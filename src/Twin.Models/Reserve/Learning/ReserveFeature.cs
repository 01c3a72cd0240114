namespace Twin.Models;

/// <summary>What a reserve model may draw on. The numbers are stored: never change one.</summary>
internal enum ReserveFeature
{
    TimeOfDay = 0,
    Month = 1,
    DayOfWeek = 2,
    BankHoliday = 3,
    LatestDemand = 4,
    EmbeddedWindLoadFactor = 5,
    EmbeddedWindLoadFactorADayBefore = 6,
    SolarLoadFactor = 7,
    SolarLoadFactorChange = 8,
    WindSpeedSpread = 9,
    WindSpeedChange = 10,
    LatestInterconnectorFlow = 11,
    DemandForecast = 12,
    DemandForecastChange = 13,
    WindForecast = 14,
    WindLoadFactor = 15,
    WindForecastChange = 16,
    WindForecastRange = 17,
    WindShareOfDemand = 18,
    LatestError = 19,
    RecentErrorAtThisTime = 20,
    RecentErrorSize = 21,
}

internal static class ReserveFeatures
{
    private static readonly string[] Labels =
    [
        "Time of day (h)", "Month", "Day of the week (Monday is 1)", "Bank holiday", "Latest demand at this time (MW)", "Embedded wind load factor", "Embedded wind load factor a day before",
        "Solar load factor", "Change in solar load factor", "Spread of wind speed between sites (m/s)", "Change in wind speed (m/s)", "Latest interconnector flow at this time (MW)",
        "Demand forecast (MW)", "Change in the demand forecast (MW)", "Wind forecast (MW)", "Wind load factor", "Change in the wind forecast (MW)", "Range of the wind forecast within 3 h (MW)",
        "Wind's share of demand", "Mean error of the last 6 h (MW)", "Mean error at this time of day (MW)", "Size of the last week's errors (MW)",
    ];

    public static IReadOnlyList<ReserveFeature> All { get; } = Enum.GetValues<ReserveFeature>();

    public static string Label(this ReserveFeature feature) => Labels[(int)feature];
}
