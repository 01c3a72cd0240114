using static Twin.Models.GeneratorFeatures;

namespace Twin.Models;

/// <summary>Chooses the terms of a generator's load factor from its fuel and the length of its history.</summary>
internal static class GeneratorTerms
{
    private const double OfShape = 4, OfWeather = 12, OfLevel = 96;
    private const int SeasonalDays = 330, DaysPerLevelKnot = 60;

    public static List<Term> For(GeneratorFeatures features, Training training, bool withModifier)
    {
        bool seasonal = training.Days >= SeasonalDays;
        SplineBasis Day(int size) => SplineBasis.Cyclic(TimeOfDay, HalfHour.PerDay, size);
        SplineBasis Year(int size) => SplineBasis.Cyclic(Season, 1, size);
        SplineBasis Over(int column, int size)
        {
            double[] known = Sample.Known(features.Columns[column]);
            return SplineBasis.Open(column, known.Min(), known.Max(), size, reach: features.Fuel == FuelClass.Solar ? 0.5 : 0);
        }

        var level = SplineBasis.Level(Time, training.Range.Start.Index, training.Range.End.Index, 4 + (training.Range.Length / HalfHour.PerDay / DaysPerLevelKnot));
        Term?[] terms = features.Fuel switch
        {
            FuelClass.Solar =>
            [
                new("irradiance by sun height", Over(Drive, 7), Over(SunHeight, 7)) { Redundancy = OfShape },
                new("irradiance by time of day", Day(16)) { Multiplier = Drive, Redundancy = OfShape },
                new("irradiance around", Over(WideDrive, 5)) { Multiplier = Drive, Redundancy = OfWeather },
                new("level", level) { Multiplier = Drive, Redundancy = OfLevel },
                seasonal ? new("irradiance by day of year", Year(8)) { Multiplier = Drive, Redundancy = OfWeather } : null,
                withModifier ? new("temperature", Over(Modifier, 5)) { Multiplier = Drive, Redundancy = OfWeather } : null,
            ],
            FuelClass.Wind =>
            [
                new("power curve", Over(Drive, 12)) { Redundancy = OfShape },
                new("wind nearby", Over(NearDrive, 10)) { Redundancy = OfWeather },
                new("wind around", Over(WideDrive, 7)) { Redundancy = OfWeather },
                new("wind by time of day", Over(NearDrive, 5), Day(6)) { Redundancy = OfWeather },
                new("level", level) { Multiplier = NearDrive, Redundancy = OfLevel },
                seasonal ? new("wind by day of year", Year(6)) { Multiplier = NearDrive, Redundancy = OfLevel } : null,
                withModifier ? new("wind by direction", Over(NearDrive, 6), SplineBasis.Cyclic(Modifier, 360, 10)) { Redundancy = OfWeather } : null,
            ],
            _ =>
            [
                new("time of day", Day(24)) { Redundancy = OfShape },
                new("time of day on rest days", Day(12)) { Multiplier = RestDay, Redundancy = OfShape },
                new("level", level) { Redundancy = OfLevel },
                seasonal ? new("time of day by day of year", Year(6), Day(8)) { Redundancy = OfLevel } : null,
            ],
        };
        return [.. terms.OfType<Term>()];
    }
}
