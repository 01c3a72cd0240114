using NodaTime;

namespace Twin.Models;

/// <summary>The columns that a generator's model reads. Their numbers are stored in its terms: never change one.</summary>
internal sealed class GeneratorFeatures
{
    public const int TimeOfDay = 0, Season = 1, Time = 2, RestDay = 3, SunHeight = 4;

    /// <summary>Irradiance in kW/m² or wind speed in m/s, and its means over the nearest hours and the half-day around.</summary>
    public const int Drive = 5, NearDrive = 6, WideDrive = 7;

    /// <summary>Temperature for solar, direction for wind.</summary>
    public const int Modifier = 8;

    private const int NearReach = 4, WideReach = 12;

    /// <summary>Three degrees below the horizon in the middle of a half-hour, the sun is down for all of it.</summary>
    public const double NightBelow = -0.05;

    private readonly bool placed;

    /// <param name="weather">Over <see cref="WeatherRange"/>.</param>
    public GeneratorFeatures(ForecastContext context, FuelClass fuel, HalfHourRange range, WeatherFrame weather)
    {
        (Fuel, Range, placed) = (fuel, range, context.Location is not null);
        Columns[Season] = Column(Seasons.ShareOfYear);
        Columns[Time] = Column(time => time.Index);
        if (DriveOf(fuel) is not { } drive)
        {
            LocalHalfHour[] local = [.. Enumerable.Range(0, range.Length).Select(i => context.Calendar.ToLocal(range.Start + i))];
            Columns[TimeOfDay] = Array.ConvertAll(local, time => (double)time.OfDay);
            Columns[RestDay] = Array.ConvertAll(local, time => time.OfWeek >= 5 * HalfHour.PerDay || context.Calendar.IsHoliday(time.Date) ? 1.0 : 0);
            return;
        }

        Series padded = weather[drive].Slice(WeatherRange(range)).Map(value => fuel == FuelClass.Solar ? value / 1000 : value);
        Columns[TimeOfDay] = Column(time => time.OfUtcDay);
        Columns[Drive] = padded.Values[WideReach..^WideReach].ToArray();
        Columns[NearDrive] = Smoothing.Centred(padded.Values, NearReach)[WideReach..^WideReach];
        Columns[WideDrive] = Smoothing.Centred(padded.Values, WideReach)[WideReach..^WideReach];
        Columns[Modifier] = weather[fuel == FuelClass.Solar ? WeatherVariable.Temperature : WeatherVariable.WindDirection].Slice(range).Values.ToArray();
        if (fuel == FuelClass.Solar)
        {
            Columns[SunHeight] = Sun.Heights(context.Location ?? PlaceByZone(context.Calendar), range);
        }
    }

    public FuelClass Fuel { get; }

    public HalfHourRange Range { get; }

    /// <summary>Null for a column that the fuel does not use; NaN where weather is missing.</summary>
    public double[][] Columns { get; } = new double[Modifier + 1][];

    /// <summary>The weather that makes a fuel generate, if any does.</summary>
    public static WeatherVariable? DriveOf(FuelClass fuel) => fuel switch
    {
        FuelClass.Solar => WeatherVariable.Irradiance,
        FuelClass.Wind => WeatherVariable.WindSpeed,
        _ => null,
    };

    public static HalfHourRange WeatherRange(HalfHourRange range) => new(range.Start - WideReach, range.End + WideReach);

    public static GeneratorFeatures Known(ForecastContext context, FuelClass fuel, HalfHourRange range) =>
        new(context, fuel, range, DriveOf(fuel) is null ? WeatherFrame.Empty : context.KnownWeather(WeatherRange(range)));

    public bool LacksDrive(int row) => Fuel != FuelClass.Other && double.IsNaN(Columns[Drive][row]);

    /// <summary>Whether a solar generator is in the dark. Where its place is a guess, irradiance overrules the sun.</summary>
    public bool IsNight(int row) =>
        Fuel == FuelClass.Solar && (placed || LacksDrive(row) ? Columns[SunHeight][row] < NightBelow : Columns[Drive][row] <= 0);

    /// <summary>The latitude of the middle of England, at the longitude where the zone's clocks show the sun's time.</summary>
    public static GeoPoint PlaceByZone(LocalCalendar calendar) =>
        new(52.5, calendar.Zone.GetZoneInterval(Instant.FromUtc(2020, 1, 1, 0, 0)).StandardOffset.Seconds / 240.0);

    private double[] Column(Func<HalfHour, double> valueAt) => Series.From(Range, valueAt).Values.ToArray();
}
