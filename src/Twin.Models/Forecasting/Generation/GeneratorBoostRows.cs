using static Twin.Models.GeneratorFeatures;

namespace Twin.Models;

/// <summary>
/// What the trees see of a generator. They correct the additive model from the weather around each half-hour, which tells
/// of its timing and of how settled it is. The order is stored.
/// </summary>
internal static class GeneratorBoostRows
{
    public static BoostRows For(HalfHour[] times, GeneratorFeatures features, WeatherFrame weather, Series modelled)
    {
        double[] Of(WeatherVariable variable) => weather[variable].Slice(features.Range).Values.ToArray();
        double[] season = features.Columns[Season], celsius = Of(WeatherVariable.Temperature), daily = Smoothing.Centred(celsius, 24);
        double[][] columns =
        [
            features.Columns[TimeOfDay], modelled.Values.ToArray(),
            Array.ConvertAll(season, share => double.CosPi(2 * (share + 0.03))), Array.ConvertAll(season, share => double.SinPi(2 * (share + 0.03))),
            celsius, Difference(celsius, daily), Difference(Shifted(celsius, 6), Shifted(celsius, -6)), Difference(Shifted(daily, 24), Shifted(daily, -24)),
            Of(WeatherVariable.Cloud), Of(WeatherVariable.Precipitation),
            .. features.Fuel switch
            {
                FuelClass.Solar => OfSun(features),
                FuelClass.Wind => OfWind(features),
                _ => [features.Columns[RestDay]],
            },
        ];
        (float[] rows, double[] baselines) = (new float[times.Length * columns.Length], new double[times.Length]);
        for (int n = 0; n < times.Length; n++)
        {
            int row = times[n] - features.Range.Start;
            baselines[n] = features.LacksDrive(row) || features.IsNight(row) ? double.NaN : modelled[times[n]];
            for (int column = 0; column < columns.Length; column++)
            {
                rows[(n * columns.Length) + column] = (float)columns[column][row];
            }
        }

        return new BoostRows(rows, baselines);
    }

    private static double[][] OfSun(GeneratorFeatures features)
    {
        double[] kilowatts = features.Columns[Drive], clear = Array.ConvertAll(features.Columns[SunHeight], height => Sun.ClearSky(height) / 1000);
        double[] Clearness(int reach) => [.. Smoothing.Centred(kilowatts, reach).Zip(Smoothing.Centred(clear, reach), (seen, most) => seen / (most + 0.01))];
        double[] now = Clearness(0), near = Clearness(2);
        return
        [
            features.Columns[SunHeight], kilowatts, now, Clearness(3), Clearness(8), Clearness(24), Shifted(near, 5), Shifted(near, -5),
            Smoothing.Centred(Array.ConvertAll(Difference(now, Shifted(now, -2)), Math.Abs), 6),
        ];
    }

    private static double[][] OfWind(GeneratorFeatures features)
    {
        double[] speed = features.Columns[Drive];
        double[] east = Array.ConvertAll(features.Columns[Modifier], degrees => double.SinPi(degrees / 180)), north = Array.ConvertAll(features.Columns[Modifier], degrees => double.CosPi(degrees / 180));
        return
        [
            speed, features.Columns[NearDrive], features.Columns[WideDrive], Smoothing.Centred(speed, 24), .. ((int[])[-8, -4, -2, 2, 4, 8]).Select(by => Shifted(speed, by)),
            east, north, Smoothing.Centred(east, 8), Smoothing.Centred(north, 8),
        ];
    }

    /// <summary>The value so many rows later, or the row's own where that is missing.</summary>
    private static double[] Shifted(double[] values, int by) =>
        [.. values.Select((value, row) => values[Math.Clamp(row + by, 0, values.Length - 1)] is var other and not double.NaN ? other : value)];

    private static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
}
