namespace Twin.Models;

/// <summary>The sun's position, by the Astronomical Almanac's low-precision formulas.</summary>
internal static class Sun
{
    private const int DaysBeforeJ2000 = 10957;

    /// <summary>The sine of the sun's elevation in the middle of each half-hour.</summary>
    public static double[] Heights(GeoPoint place, HalfHourRange range)
    {
        (double sinLat, double cosLat) = double.SinCosPi(place.Lat / 180);
        var heights = new double[range.Length];
        (double sinDeclination, double cosDeclination, double noonShift) = (0, 0, 0);
        for (int i = 0; i < heights.Length; i++)
        {
            HalfHour time = range.Start + i;
            if (i == 0 || time.OfUtcDay == 0)
            {
                (sinDeclination, cosDeclination, noonShift) = OfDay(time.UtcDay);
            }

            double hourAngle = ((time.OfUtcDay + 0.5) * 7.5) - 180 + place.Lon + noonShift;
            heights[i] = (sinLat * sinDeclination) + (cosLat * cosDeclination * double.CosPi(hourAngle / 180));
        }

        return heights;
    }

    /// <summary>Haurwitz's global horizontal irradiance under a clear sky, W/m².</summary>
    public static double ClearSky(double height) => height > 0 ? 1098 * height * Math.Exp(-0.057 / height) : 0;

    /// <summary>The declination, and the equation of time in degrees.</summary>
    private static (double Sin, double Cos, double NoonShift) OfDay(int utcDay)
    {
        int days = utcDay - DaysBeforeJ2000;
        double anomaly = (357.528 + (0.9856003 * days)) / 180;
        double centre = (1.915 * double.SinPi(anomaly)) + (0.020 * double.SinPi(2 * anomaly));
        double longitude = (280.460 + (0.9856474 * days) + centre) / 180;
        double sin = double.SinPi(23.439 / 180) * double.SinPi(longitude);
        return (sin, Math.Sqrt(1 - (sin * sin)), (2.466 * double.SinPi(2 * longitude)) - (0.053 * double.SinPi(4 * longitude)) - centre);
    }
}
