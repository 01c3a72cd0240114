using CsCheck;
using Twin.Tests;

namespace Twin.Domain.Tests;

public class WeatherTests
{
    private const double None = double.NaN;
    private static readonly HalfHour Start = HalfHour.Parse("2024-06-01T00:00Z");

    [Fact]
    public void Hourly_instants_are_read_at_the_middle_of_each_half_hour() =>
        Assert.Equal([11, 13, 14, 14], Resampled(WeatherVariable.Temperature, 10, None, 14));

    [Fact]
    public void Wind_direction_turns_the_short_way() => Assert.Equal([355, 5], Resampled(WeatherVariable.WindDirection, 350, None, 10)[..2]);

    [Fact]
    public void A_long_gap_stays_missing() => Assert.Equal(None, Resampled(WeatherVariable.Temperature, [10, .. Series.Missing(20), 14])[10]);

    [Fact]
    public void Hourly_irradiance_keeps_its_energy_and_is_never_negative() => Gen.Double[0, 900].Array[3, 30].ForAll(hours =>
    {
        double[] halves = Resampled(WeatherVariable.Irradiance, [.. hours.SelectMany(mean => new[] { mean, None })]);
        Assert.All(hours.Index(), hour => Assert.Equal(hour.Item, (halves[2 * hour.Index] + halves[(2 * hour.Index) + 1]) / 2, 1e-9));
        Assert.All(halves, value => Assert.True(value >= 0));
    });

    [Fact]
    public void A_run_is_unknown_before_its_issue_and_observed_weather_wins()
    {
        var weather = new SiteWeather([Run(Start, null, 1, 1, 1, 1, 1, 1), Run(Start + 2, null, 2, 2, 2, 2, 2, 2), Run(null, null, 3)]);
        double At(HalfHour now, HalfHour time) => weather.KnownAt(now, HalfHourRange.Of(Start, 6))[WeatherVariable.Temperature][time];

        Assert.Equal([None, 1, 2, 3], [At(Start - 1, Start + 4), At(Start + 1, Start + 4), At(Start + 2, Start + 4), At(Start + 2, Start)]);
    }

    [Fact]
    public void A_run_of_members_alone_gives_their_mean() =>
        Assert.Equal(3, new SiteWeather([Run(Start, 1, 2), Run(Start, 2, 4)]).KnownAt(Start, HalfHourRange.Of(Start, 1))[WeatherVariable.Temperature][Start]);

    [Fact]
    public void A_run_issued_within_a_half_hour_is_known_from_the_next() =>
        Assert.Equal(Start + 1, WeatherRow.Checked("s", Start, Start.Start.AddMinutes(1), null, new double?[6]).Issued);

    private static WeatherFrame Frame(WeatherVariable variable, double[] samples) => new(v => v == variable ? new Series(Start, samples) : Series.Empty);

    private static WeatherRun Run(HalfHour? issued, int? member, params double[] temperatures) => new("s", issued, member, Frame(WeatherVariable.Temperature, temperatures));

    private static double[] Resampled(WeatherVariable variable, params double[] samples) => WeatherResampling.ToHalfHours(Frame(variable, samples))[variable].Values.ToArray();
}
