namespace Twin.Models;

/// <summary>The columns that a part's quantile models read, with those that matter most first. Weather that is absent is a column of NaN.</summary>
internal static class PartFeatures
{
    /// <summary>The range with the weather before and after it that the lags, leads and windows reach.</summary>
    public static HalfHourRange WeatherRange(HalfHourRange range) => new(range.Start.PlusDays(-15), range.End.PlusDays(1));

    /// <param name="weather">Over exactly <see cref="WeatherRange"/>.</param>
    public static double[][] Build(PartHistory history, PartWeather weather, HalfHourRange range, LocalCalendar calendar)
    {
        double[] Now(Series series, int later = 0) => series.Slice(HalfHourRange.Of(range.Start + later, range.Length)).Values.ToArray();
        double[] Of(WeatherVariable variable) => Now(weather.Mean[variable]);
        Series Around(Series series, int reach) => new(series.Start, Smoothing.Centred(series.Values, reach));
        double[] Past(Series series, int days, int lagDays = 0) => Now(Around(series, days * 24), -(days * 24) - (lagDays * HalfHour.PerDay));

        Series driver = weather.Mean[PartWeather.DriverOf(history.Part)];
        LocalHalfHour[] local = [.. range.Times.Select(calendar.ToLocal)];
        double[] trend = [.. range.Times.Select(time => (double)time.UtcDay)], season = [.. range.Times.Select(Seasons.ShareOfYear)];
        double[] clock = [.. local.Select(time => (double)time.OfDay)], solarTime = [.. range.Times.Select(time => (double)time.OfUtcDay)];
        IEnumerable<double[]> Nearby() =>
        [
            .. ((int[])[2, 4, 6]).SelectMany(reach => (double[][])[Now(Around(driver, reach)), Now(driver, -reach), Now(driver, reach)]),
            .. weather.Across.Take(1).SelectMany(deviation => ((int[])[2, 4, 6]).Select(reach => Now(Around(deviation, reach)))),
        ];

        double[][] columns = history.Part switch
        {
            NeedPart.Demand =>
            [
                clock, season, Now(driver), trend, Past(driver, 2), Of(WeatherVariable.Irradiance), Of(WeatherVariable.WindSpeed), Of(WeatherVariable.Precipitation),
                [.. local.Select(time => (double)time.Date.DayOfWeek)],
                [.. local.Select(time => time.Date is { Month: 12, Day: >= 24 } ? 2.0 : calendar.IsHoliday(time.Date) ? 1 : 0)],
            ],
            NeedPart.Solar => [Now(driver), history.Place is { } place ? Sun.Heights(place, range) : solarTime, season, trend, solarTime, Of(WeatherVariable.Cloud), .. Nearby()],
            NeedPart.Hydro =>
            [
                Past(driver, 14), Past(driver, 7), season, clock, trend, Now(driver), Of(WeatherVariable.Temperature), Past(driver, 1), Past(driver, 2), Past(driver, 1, 1), Past(driver, 1, 2), Past(driver, 1, 3),
            ],
            _ =>
            [
                Now(driver), Now(Around(driver, 24)), season, solarTime, trend, .. Nearby(),
                [.. Of(WeatherVariable.WindDirection).Select(degrees => double.SinPi(degrees / 180))], [.. Of(WeatherVariable.WindDirection).Select(degrees => double.CosPi(degrees / 180))],
            ],
        };
        return [.. columns, .. weather.Across.Select(series => Now(series))];
    }

    /// <summary>The chosen rows, one after another, as the trees take them.</summary>
    public static float[] Rows(double[][] columns, IReadOnlyList<int> rows)
    {
        var flat = new float[rows.Count * columns.Length];
        for (int i = 0; i < flat.Length; i++)
        {
            flat[i] = (float)columns[i % columns.Length][rows[i / columns.Length]];
        }

        return flat;
    }
}
