using MathNet.Numerics.Distributions;

namespace Twin.Models.Tests;

/// <summary>Seeded networks, weather and loads whose truth is known.</summary>
internal static class Synthetic
{
    /// <summary>A Monday, with no clock change in the ten weeks before it or the six after.</summary>
    public static readonly DateOnly Date = new(2024, 2, 5);
    public static readonly HalfHour Today = HalfHour.StartOf(Date);
    public static readonly GeoPoint Oxford = new(51.75, -1.26);
    public static readonly HalfHourRange All = Days(-130, 60);
    public static readonly WeatherFrame Weather = MakeWeather();
    public static readonly SiteWeather Observed = new([new WeatherRun("site", null, null, Weather)]);

    /// <summary>The half-hour means of the samples in <see cref="Weather"/>, which are what drives load and generation.</summary>
    private static readonly WeatherFrame Felt = Observed.KnownAt(Today, All);

    public static HalfHourRange Days(int from, int to) => new(Today.PlusDays(from), Today.PlusDays(to));

    public static Node Feeder(string id = "feeder", string? parent = null) => new(id, NodeKind.Feeder, parent, id) { Location = Oxford, WeatherSite = "site" };

    public static Node Primary() => new("primary", NodeKind.Primary, null, "primary") { Location = Oxford, WeatherSite = "site" };

    public static Node Generator(string fuel, bool metered, string? parent = null) =>
        new(fuel, NodeKind.Generator, parent, fuel) { Fuel = fuel, Metered = metered, CapacityMw = 4, Location = Oxford, WeatherSite = "site" };

    public static ForecastContext Context(Node node, HalfHour issued, params Node[] others) =>
        new(new Network([node, .. others]), node, LocalCalendar.England, Observed, issued);

    public static double TrueDemand(HalfHour time) =>
        5 - double.CosPi(time.OfUtcDay / 24.0) - (0.1 * Felt[WeatherVariable.Temperature][time]);

    public static double TrueWindShare(HalfHour time) => 1 / (1 + Math.Exp(7 - Felt[WeatherVariable.WindSpeed][time]));

    public static Series Demand(int seed = 1, double noise = 0.1)
    {
        Series wander = Wander(seed, persistence: 0.8);
        return Series.From(All, time => TrueDemand(time) + (noise * wander[time]));
    }

    public static Series WindExport()
    {
        Series wander = Wander(7, persistence: 0.8);
        return Series.From(All, time => Math.Clamp((4 * TrueWindShare(time)) + (0.1 * wander[time]), 0, 4));
    }

    public static Observations Measured(Series net, Quality flags = Quality.Measured) =>
        new(net.Start, [.. net.Values.ToArray().Select(mw => new Observation(mw, 0, double.NaN, flags))]);

    public static MeterHistory Meter(Series mw) => new(mw, Series.Empty, Series.Empty);

    public static ModelRun Run(ForecastContext context, Series readings, NodeModelState? state = null) =>
        NodeModel.Run(state, context, Measured(readings), Meter(readings));

    public static Series Curve(this ModelRun run, ForecastModel model = ForecastModel.Optimised) => run.Forecast![model].Mw;

    public static double MeanMiss(Series forecast, Func<HalfHour, double> truth) => Sample.MeanAbsolute(Series.From(forecast.Range, time => forecast[time] - truth(time)).Values);

    /// <summary>The mean width of the best forecast's 90% band, a day ahead.</summary>
    public static double Width(NodeForecast forecast) =>
        MeanMiss(forecast[ForecastModel.Best].Bands[7].Within(HalfHourRange.Of(forecast.Issued.PlusDays(1), HalfHour.PerDay)), time => forecast[ForecastModel.Best].Bands[1][time]);

    public static void AssertFallback(Provenance provenance, string code) =>
        Assert.Contains(provenance.Fallbacks, label => label.StartsWith(code + ":", StringComparison.Ordinal));

    /// <summary>Autocorrelated noise with a standard deviation of 1.</summary>
    public static Series Wander(int seed, double persistence)
    {
        var random = new Random(seed);
        double value = 0;
        return Series.From(All, _ => value = (persistence * value) + Normal.Sample(random, 0, Math.Sqrt(1 - (persistence * persistence))));
    }

    private static WeatherFrame MakeWeather()
    {
        Series warmth = Wander(101, 0.99), cloud = Wander(102, 0.95), gust = Wander(103, 0.97), sun = new(All.Start, Sun.Heights(Oxford, All));
        return new WeatherFrame(variable => variable switch
        {
            WeatherVariable.Temperature => warmth.Map(value => 7 + (4 * value)),
            WeatherVariable.Irradiance => Series.From(All, time => Sun.ClearSky(sun[time]) / (1 + Math.Exp(cloud[time]))),
            WeatherVariable.WindSpeed => gust.Map(value => Math.Abs(6 + (3 * value))),
            _ => Series.Empty,
        });
    }
}
