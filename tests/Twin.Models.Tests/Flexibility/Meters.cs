namespace Twin.Models.Tests;

/// <summary>Made-up meters and weather for 2024, and a short way to baseline them.</summary>
internal static class Meters
{
    public static readonly LocalCalendar Calendar = LocalCalendar.England;
    public static readonly HalfHourRange Year = new(HalfHour.Parse("2024-01-01"), HalfHour.Parse("2025-01-01"));
    public static readonly DateOnly Wednesday = new(2024, 7, 17);

    public static readonly Series Temperature = Daily(1, (time, luck) => 10 - (7 * double.CosPi(2 * Seasons.ShareOfYear(time))) + (10 * (luck - 0.5)));
    public static readonly Series Sunshine = Daily(2, (time, luck) => Math.Max(0, -double.CosPi(time.OfUtcDay / 24.0)) * (100 + (700 * luck)));
    public static readonly SiteWeather Weather = new([Run(null, Temperature, Sunshine)]);

    public static WeatherRun Run(HalfHour? issued, Series temperature, Series sun) =>
        new("site", issued, null, new WeatherFrame(variable => variable switch { WeatherVariable.Temperature => temperature, WeatherVariable.Irradiance => sun, _ => Series.Empty }));

    public static Series Local(Func<DateOnly, int, double> kwh) => Series.From(Year, time => Calendar.ToLocal(time) is var local ? kwh(local.Date, local.OfDay) : 0);

    public static Series Home(int seed)
    {
        var random = new Random(seed);
        return Local((_, slot) => (slot is >= 34 and < 42 ? 0.5 : 0.15) * (0.5 + random.NextDouble()));
    }

    /// <summary>Charges for two hours on one night in three.</summary>
    public static Series Charger(int seed) => Daily(seed, (time, luck) => luck < 1 / 3.0 && time.OfUtcDay is >= 2 and < 6 ? 3.5 : 0);

    public static Series Where(this Series kwh, Func<HalfHour, bool> when, double value) => Series.From(kwh.Range, time => when(time) ? value : kwh[time]);

    public static HalfHour StartOf(DateOnly day) => Calendar.Day(day).Start;

    public static Baseliner On(DateOnly day, BaselineMethod method = BaselineMethod.Regression, int days = 1, SiteWeather? weather = null, params DateOnly[] events) => new(
        new BaselineRule(method) { ReferenceFrom = day.AddDays(-20), ReferenceTo = day.AddDays(5) }, Calendar, day, days, weather ?? Weather, events.ToHashSet());

    /// <summary>With one random number from 0 to 1 for each UTC day.</summary>
    private static Series Daily(int seed, Func<HalfHour, double, double> value)
    {
        (var random, double luck) = (new Random(seed), 0);
        return Series.From(Year, time => value(time, luck = time.OfUtcDay == 0 ? random.NextDouble() : luck));
    }
}
