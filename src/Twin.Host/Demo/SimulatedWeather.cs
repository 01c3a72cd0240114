using Twin.Models;

namespace Twin.Host;

internal readonly record struct Conditions(double TemperatureC, double IrradianceWm2, double WindMs, double SunHeight);

/// <summary>Simulated weather at one site: the seasons, the day, and systems that pass over the whole county.</summary>
internal sealed class SimulatedWeather(string site, GeoPoint place, Noise county)
{
    private const int Members = 40;

    private readonly Noise warmth = county.For("warmth"), cloud = county.For("cloud"), wind = county.For("wind"), local = county.For(site);

    public string Site => site;

    public GeoPoint Place => place;

    /// <summary>What really happens.</summary>
    public Conditions[] Actual(HalfHourRange range) => Simulate(range, (_, _, truth) => truth);

    public WeatherRun Observed(HalfHourRange range) => ToRun(issued: null, range, Actual(range));

    /// <summary>A ten-day forecast that strays further from the truth as its lead grows.</summary>
    public WeatherRun Forecast(HalfHour issued) => Predict(issued, days: 11, "forecast", member: null);

    /// <summary>Five days from another model, whose members scatter as widely as the truth may lie from their mean.</summary>
    public IEnumerable<WeatherRun> Ensemble(HalfHour issued) => Enumerable.Range(1, Members).Select(member => Predict(issued, days: 5, "ensemble", member));

    private WeatherRun Predict(HalfHour issued, int days, string model, int? member)
    {
        var range = HalfHourRange.Of(issued, days * HalfHour.PerDay);
        Noise errors = county.For(model).For(issued.Index), scatter = errors.For("member").For(member ?? 0);
        Conditions[] expected = Simulate(range, (time, variable, truth) =>
        {
            double skill = 0.98 * Math.Exp(-Math.Pow((time - issued) / (7.0 * HalfHour.PerDay), 2)), doubt = Math.Sqrt(1 - (skill * skill));
            return (skill * ((skill * truth) + (doubt * errors.For(variable).Smooth(time, 36)))) + (member is null ? 0 : doubt * scatter.For(variable).Smooth(time, 36));
        });
        return ToRun(issued, range, expected) with { Member = member };
    }

    /// <param name="perceive">Turns a variable's true anomaly into the one that is reported.</param>
    private Conditions[] Simulate(HalfHourRange range, Func<HalfHour, int, double, double> perceive)
    {
        double[] sun = Sun.Heights(place, range);
        return [.. range.Times.Select((time, i) =>
        {
            double Anomaly(Noise source, int variable, int halfHours) =>
                perceive(time, variable, (0.9 * source.Smooth(time, halfHours)) + (0.35 * source.For(1).Smooth(time, 12)) + (0.25 * local.For(variable).Smooth(time, 5)));
            double winter = double.CosPi(2 * ((time.Index / 48.0) - 20) / 365.2422);
            double clearness = 0.18 + (0.82 / (1 + Math.Exp((1.7 * Anomaly(cloud, 0, 40)) + (0.3 * winter))));
            double daySwing = (4 - (1.5 * winter)) * (0.4 + clearness) * double.CosPi(2 * (time.OfUtcDay - 29) / 48.0);
            return new Conditions(
                10.8 - (6.3 * winter) + daySwing + (2.8 * Anomaly(warmth, 1, 150)),
                Sun.ClearSky(sun[i]) * clearness,
                (4.2 + (0.8 * winter)) * Math.Exp(0.42 * Anomaly(wind, 2, 60)),
                sun[i]);
        })];
    }

    private WeatherRun ToRun(HalfHour? issued, HalfHourRange range, Conditions[] conditions)
    {
        Series Rounded(Func<Conditions, double> value) => new(range.Start, Array.ConvertAll(conditions, at => Math.Round(value(at), 1)));
        return new WeatherRun(site, issued, Member: null, new WeatherFrame(variable => variable switch
        {
            WeatherVariable.Temperature => Rounded(at => at.TemperatureC),
            WeatherVariable.Irradiance => Rounded(at => at.IrradianceWm2),
            WeatherVariable.WindSpeed => Rounded(at => at.WindMs),
            _ => Series.Empty,
        }));
    }
}
