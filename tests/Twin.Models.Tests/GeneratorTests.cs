using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class GeneratorTests
{
    [Fact]
    public void A_power_curve_is_learned() =>
        Assert.InRange(MeanMiss(Run(Context(Generator("wind", true), Today), WindExport()).Curve(), time => 4 * TrueWindShare(time)), 0, 0.04);

    [Fact]
    public void Output_follows_the_capacity_that_comes_with_the_readings()
    {
        Series capacity = Series.From(All, time => time < Today.PlusDays(-5) ? 4 : 8);
        var meter = new MeterHistory(Series.From(All, time => capacity[time] * TrueWindShare(time)), Series.Empty, capacity);
        ModelRun run = NodeModel.Run(null, Context(Generator("wind", true), Today), Observations.Empty, meter);
        Assert.InRange(MeanMiss(run.Curve(), time => 8 * TrueWindShare(time)), 0, 0.04);
        Assert.InRange(MeanMiss(run.StandIn, time => meter.Mw[time]), 0, 0.04);
    }

    [Theory]
    [InlineData("solar", true, true)]
    [InlineData("solar", false, true)]
    [InlineData("solar", true, false)]
    [InlineData("solar", false, false)]
    [InlineData("wind", true, true)]
    [InlineData("wind", false, true)]
    [InlineData("wind", true, false)]
    [InlineData("wind", false, false)]
    [InlineData("hydro", true, false)]
    [InlineData("hydro", false, false)]
    public void Every_curve_and_band_stays_between_zero_and_capacity(string fuel, bool metered, bool hasWeather)
    {
        ForecastContext context = Context(Generator(fuel, metered), Today) with { Weather = hasWeather ? Observed : SiteWeather.None };
        ModelRun run = Run(context, WindExport().Map(mw => (2 * mw) - 1));
        ForecastCurves curves = ForecastComposer.Compose(context.Network, context.Node, Today, run.Forecast, _ => null)!.ToForecast()[ForecastModel.Optimised];
        Series[] exports = [run.StandIn, curves.Generation, curves.Bands.Negated()[0], curves.Bands.Negated()[8]];
        Assert.All(exports, export => Assert.All(export.Values.ToArray(), mw => Assert.True(mw is >= 0 and <= 4)));
        Assert.All(exports, export => Assert.True(fuel != "solar" || export[Today + 2] == 0));
        Assert.True(curves.Bands[0][Today + 24] < curves.Bands[8][Today + 24]);
        Assert.Equal(0, Sample.MeanAbsolute(curves.Underlying.Values));
    }

    [Fact]
    public void Unmetered_solar_peaks_at_77_per_cent()
    {
        HalfHour june = HalfHour.StartOf(new DateOnly(2024, 6, 21));
        var bright = new WeatherFrame(variable => variable == WeatherVariable.Irradiance ? Series.Constant(HalfHourRange.Of(june, 48), 1000) : Series.Empty);
        ModelRun run = Run(Context(Generator("solar", false), june) with { Weather = new([new WeatherRun("site", null, null, bright)]) }, Series.Empty);
        Assert.Equal(0.77 * 4, run.Curve().Values.ToArray().Max(), 1e-12);
        AssertFallback(run.Forecast!.Provenance, "default-model");
        AssertFallback(run.Forecast.Provenance, "climatology");
    }

    [Fact]
    public void The_midsummer_sun_stands_at_the_latitudes_complement_plus_the_tilt()
    {
        double highest = Sun.Heights(Oxford, HalfHourRange.Of(HalfHour.StartOf(new DateOnly(2024, 6, 21)), 48)).Max();
        Assert.Equal(90 - 51.75 + 23.44, double.RadiansToDegrees(Math.Asin(highest)), 0.2);
    }

    [Fact]
    public void Nothing_is_generated_before_commissioning()
    {
        ModelRun run = Run(Context(Generator("gas", false) with { Commissioned = Date.AddDays(3) }, Today), Series.Empty);
        Assert.Equal(0, Sample.MeanAbsolute(run.StandIn.Values));
        Assert.Equal(0, run.Curve()[Today.PlusDays(3) - 1]);
        Assert.True(run.Curve()[Today.PlusDays(3)] > 0);
    }

    [Theory]
    [InlineData("wind", true, -130)]
    [InlineData("wind", false, -130)]
    [InlineData("gas", false, -3 * 365)]
    public void The_stand_in_is_long_only_after_a_fit(string fuel, bool metered, int firstDay)
    {
        ModelRun first = Run(Context(Generator(fuel, metered), Today + 9), Series.Empty);
        Assert.Equal(Days(firstDay, 2), first.StandIn.Range);
        Assert.Equal(Days(-13, 3), Run(Context(Generator(fuel, metered), Today.PlusDays(1)), Series.Empty, first.State).StandIn.Range);
    }

    [Fact]
    public void Without_a_capacity_the_highest_reading_serves_and_without_either_there_is_no_forecast()
    {
        ForecastContext context = Context(Generator("wind", true) with { CapacityMw = null, Location = null }, Today);
        Assert.Equal(4, Run(context, WindExport()).Forecast!.CapacityMw);
        Assert.Null(Run(context, Series.Empty).Forecast);
    }
}
