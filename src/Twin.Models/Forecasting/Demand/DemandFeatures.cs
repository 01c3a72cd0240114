using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>The columns that a demand model reads. Their numbers are stored in its terms: never change one.</summary>
internal static class DemandFeatures
{
    public const int TimeOfDay = 0, DayType = 1, RestDay = 2, Holiday = 3, ChristmasDay = 4, Season = 5, Time = 6, SunHeight = 7;
    public const int Temperature = 8, RecentTemperature = 9, PastTemperature = 10, Irradiance = 11, PastIrradiance = 12, Wind = 13, WindChill = 14;

    /// <summary>Monday; Tuesday to Thursday; Friday; Saturday; Sunday or a holiday.</summary>
    public const int DayTypes = 5;

    /// <summary>22 December to 2 January.</summary>
    public const int ChristmasDays = 12;

    private const int Count = 15, WarmUpDays = 5;
    private const double HeatingBelowCelsius = 16;

    private static readonly ConditionalWeakTable<WeatherFrame, ConcurrentDictionary<(HalfHourRange, int), double[][]?>> Shared = [];

    public static IReadOnlyList<WeatherVariable> Variables { get; } = [WeatherVariable.Temperature, WeatherVariable.Irradiance, WeatherVariable.WindSpeed];

    /// <summary>The range with the days before it over which the smoothed weather settles.</summary>
    public static HalfHourRange WeatherRange(HalfHourRange range) => new(range.Start.PlusDays(-WarmUpDays), range.End);

    /// <param name="climate">The variables to use, each with what fills its gaps. The columns of any other are null.</param>
    public static double[][] Build(
        HalfHourRange range, LocalCalendar calendar, GeoPoint? place, WeatherFrame weather, IReadOnlyDictionary<WeatherVariable, Climatology> climate)
    {
        var columns = new double[Count][];
        AddCalendar(columns, range, calendar);
        if (place is { } known)
        {
            columns[SunHeight] = Sun.Heights(known, range);
        }

        return WithWeather(columns, range, weather, climate);
    }

    /// <summary>The calendar and sun of columns that were built for the range, with other weather.</summary>
    public static double[][] WithWeather(double[][] built, HalfHourRange range, WeatherFrame weather, IReadOnlyDictionary<WeatherVariable, Climatology> climate)
    {
        double[][] columns = [.. built];
        if (Filled(WeatherVariable.Temperature) is { } temperature)
        {
            columns[Temperature] = temperature[^range.Length..];
            columns[RecentTemperature] = Smoothing.Trailing(temperature, halfLifeHours: 3)[^range.Length..];
            columns[PastTemperature] = Smoothing.Trailing(temperature, halfLifeHours: 24)[^range.Length..];
        }

        if (Filled(WeatherVariable.Irradiance) is { } irradiance)
        {
            double[] kilowatts = Array.ConvertAll(irradiance, watts => watts / 1000);
            columns[Irradiance] = kilowatts[^range.Length..];
            columns[PastIrradiance] = Smoothing.Trailing(kilowatts, halfLifeHours: 8)[^range.Length..];
        }

        if (Filled(WeatherVariable.WindSpeed) is { } wind)
        {
            columns[Wind] = wind[^range.Length..];
            columns[WindChill] = columns[RecentTemperature]?.Select((celsius, i) => columns[Wind][i] * Math.Max(0, HeatingBelowCelsius - celsius) / 100).ToArray()!;
        }

        return columns;

        double[]? Filled(WeatherVariable variable) =>
            climate.GetValueOrDefault(variable)?.Fill(weather[variable], WeatherRange(range), persists: variable != WeatherVariable.Irradiance);
    }

    /// <summary>As <see cref="WithWeather"/>, for weather that many nodes read over one range. Where it has no gap to fill, its columns are made once for all of them.</summary>
    public static double[][] WithSharedWeather(double[][] built, HalfHourRange range, WeatherFrame weather, IReadOnlyDictionary<WeatherVariable, Climatology> climate)
    {
        int variables = climate.Keys.Sum(variable => 1 << (int)variable);
        double[][]? shared = Shared.GetOrCreateValue(weather).GetOrAdd((range, variables), _ =>
            climate.Keys.All(variable => !weather[variable].Slice(WeatherRange(range)).Values.Contains(double.NaN)) ? WithWeather(new double[Count][], range, weather, climate) : null);
        return shared is null ? WithWeather(built, range, weather, climate) : [.. built[..Temperature], .. shared[Temperature..]];
    }

    private static void AddCalendar(double[][] columns, HalfHourRange range, LocalCalendar calendar)
    {
        for (int column = TimeOfDay; column <= Time; column++)
        {
            columns[column] = new double[range.Length];
        }

        (DateOnly date, bool holiday, int type, int christmas) = (default, false, 0, 0);
        for (int i = 0; i < range.Length; i++)
        {
            HalfHour time = range.Start + i;
            LocalHalfHour local = calendar.ToLocal(time);
            if (local.Date != date)
            {
                (date, holiday) = (local.Date, calendar.IsHoliday(local.Date));
                christmas = date is { Month: 12, Day: >= 22 } ? date.Day - 22 : date is { Month: 1, Day: <= 2 } ? date.Day + 9 : -1;
                type = holiday ? 4 : date.DayOfWeek switch { DayOfWeek.Monday => 0, DayOfWeek.Friday => 2, DayOfWeek.Saturday => 3, DayOfWeek.Sunday => 4, _ => 1 };
            }

            columns[TimeOfDay][i] = local.OfDay;
            columns[DayType][i] = type;
            columns[RestDay][i] = type >= 3 ? 1 : 0;
            columns[Holiday][i] = holiday ? 1 : 0;
            columns[ChristmasDay][i] = christmas;
            columns[Season][i] = Seasons.ShareOfYear(time);
            columns[Time][i] = time.Index;
        }
    }
}
