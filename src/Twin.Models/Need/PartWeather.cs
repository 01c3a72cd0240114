namespace Twin.Models;

/// <summary>The weather of several sites as one part of the flow meets it.</summary>
/// <param name="Across">How the part's driving variable differs between the sites: deviation, least, most, and the heaviest sites' own. Empty for one site.</param>
internal sealed record PartWeather(WeatherFrame Mean, Series[] Across)
{
    private const int SitesApart = 3;

    public static WeatherVariable DriverOf(NeedPart part) => part switch
    {
        NeedPart.Wind or NeedPart.EmbeddedWind => WeatherVariable.WindSpeed,
        NeedPart.Solar => WeatherVariable.Irradiance,
        NeedPart.Hydro => WeatherVariable.Precipitation,
        _ => WeatherVariable.Temperature,
    };

    /// <summary>A site that lacks a value is left out of that half-hour.</summary>
    public static PartWeather Of(NeedPart part, IEnumerable<(WeatherFrame Weather, double Weight)> weighted)
    {
        (WeatherFrame Weather, double Weight)[] sites = [.. weighted.Where(site => site.Weight > 0 && !site.Weather.Range.IsEmpty).OrderByDescending(site => site.Weight)];
        if (sites.Length < 2)
        {
            return new PartWeather(sites is [var only] ? only.Weather : WeatherFrame.Empty, []);
        }

        HalfHourRange range = sites.Aggregate(default(HalfHourRange), (all, site) => all.Cover(site.Weather.Range));
        Series Mean(WeatherVariable variable, Func<double, double> map) => Series.From(range, time =>
        {
            (double sum, double weights) = (0, 0);
            foreach ((WeatherFrame weather, double weight) in sites)
            {
                (sum, weights) = weather[variable][time] is var value and not double.NaN ? (sum + (weight * map(value)), weights + weight) : (sum, weights);
            }

            return sum / weights;
        });

        WeatherVariable driver = DriverOf(part);
        Series east = Mean(WeatherVariable.WindDirection, degrees => double.SinPi(degrees / 180)), north = Mean(WeatherVariable.WindDirection, degrees => double.CosPi(degrees / 180));
        var mean = new WeatherFrame(variable => variable == WeatherVariable.WindDirection ? Series.From(range, time => 180 * double.Atan2Pi(east[time], north[time])) : Mean(variable, value => value));
        Series squares = Mean(driver, value => value * value);
        Series Extreme(Func<double, double, double> pick) => Series.From(range, time => sites.Aggregate(double.NaN, (held, site) => pick(held, site.Weather[driver][time])));
        return new PartWeather(mean,
        [
            Series.From(range, time => Math.Sqrt(Math.Max(0, squares[time] - Math.Pow(mean[driver][time], 2)))), Extreme(double.MinNumber), Extreme(double.MaxNumber),
            .. sites.Take(SitesApart).Select(site => site.Weather[driver]),
        ]);
    }

    /// <summary>The weather of so many years later, laid over the range.</summary>
    public PartWeather Shifted(HalfHourRange range, int years) =>
        new(new WeatherFrame(variable => NeedCalendar.Shift(Mean[variable], range, years)), [.. Across.Select(series => NeedCalendar.Shift(series, range, years))]);
}
