using static Twin.Models.DemandFeatures;

namespace Twin.Models;

/// <summary>Chooses the terms of a demand model from the history and weather that there are.</summary>
internal static class DemandTerms
{
    // A residual lasts for hours. It can pass for weather or for a slow change, but hardly for a daily shape.
    private const double OfShape = 3, OfWeather = 12, OfLevel = 48;

    private const int SeasonalDays = 330, RecentShapeDays = 180, DaysPerLevelKnot = 40;

    public static List<Term> For(Training training, double[][] columns)
    {
        bool seasonal = training.Days >= SeasonalDays;
        SplineBasis Day(int full, int brief) => SplineBasis.Cyclic(TimeOfDay, HalfHour.PerDay, seasonal ? full : brief);
        SplineBasis Over(int column, int full, int brief) => SplineBasis.Open(column, columns[column].Min(), columns[column].Max(), seasonal ? full : brief);
        SplineBasis Year(int size) => SplineBasis.Cyclic(Season, 1, size);
        (int start, int end) = (training.Range.Start.Index, training.Range.End.Index);

        List<Term> terms =
        [
            new("time of day", Day(48, 32)) { Redundancy = OfShape },
            new("time of day on rest days", Day(24, 16)) { Multiplier = RestDay, Redundancy = OfShape },
            new("time of day by day type", Day(10, 6)) { Factor = DayType, Levels = DayTypes, Redundancy = OfShape },
            new("holiday", Day(8, 4)) { Multiplier = Holiday, Redundancy = OfWeather },
            new("level", SplineBasis.Level(Time, start, end, 4 + ((end - start) / HalfHour.PerDay / DaysPerLevelKnot))) { Redundancy = OfLevel },
        ];
        if (columns[ChristmasDay].Any(day => day >= 0))
        {
            terms.Add(new("Christmas") { Factor = ChristmasDay, Levels = ChristmasDays, Redundancy = OfWeather });
        }

        if (training.Days >= 28)
        {
            var recent = SplineBasis.Level(Time, Math.Max(start, end - (RecentShapeDays * HalfHour.PerDay)), end, seasonal ? 6 : 4);
            terms.Add(new("recent time of day", recent, Day(10, 6)) { Redundancy = OfWeather });
        }

        if (seasonal)
        {
            terms.Add(new("day of year", Year(16)) { Redundancy = OfLevel });
            terms.Add(new("time of day by day of year", Year(7), Day(16, 0)) { Redundancy = OfShape });
            terms.Add(new("day of year on rest days", Year(6)) { Multiplier = RestDay, Redundancy = OfLevel });
        }

        if (columns[SunHeight] is not null)
        {
            terms.Add(new("daylight", SplineBasis.Open(SunHeight, -0.2, 0.4, 7, reach: 0)) { Redundancy = OfShape });
        }

        if (columns[Temperature] is not null)
        {
            terms.Add(new("temperature", Over(Temperature, 10, 5)) { Redundancy = OfWeather });
            terms.Add(new("recent temperature by time of day", Over(RecentTemperature, 9, 4), Day(6, 4)) { Redundancy = OfWeather });
            terms.Add(seasonal
                ? new("past temperature by time of day", Over(PastTemperature, 6, 0), Day(6, 0)) { Redundancy = OfWeather }
                : new("past temperature", Over(PastTemperature, 0, 4)) { Redundancy = OfLevel });
        }

        if (columns[Irradiance] is not null)
        {
            terms.Add(new("irradiance", Over(Irradiance, 7, 5)) { Redundancy = OfWeather });
            terms.Add(new("irradiance by time of day", Day(10, 6)) { Multiplier = Irradiance, Redundancy = OfWeather });
            terms.Add(new("past irradiance", Over(PastIrradiance, 5, 4)) { Redundancy = OfLevel });
            if (seasonal)
            {
                terms.Add(new("irradiance by day of year", Year(6)) { Multiplier = Irradiance, Redundancy = OfWeather });
            }
        }

        if (columns[Wind] is not null)
        {
            terms.Add(new("wind", Over(Wind, 7, 5)) { Redundancy = OfWeather });
        }

        if (columns[WindChill] is not null)
        {
            terms.Add(new("wind chill") { Multiplier = WindChill, Redundancy = OfWeather });
        }

        return terms;
    }
}
