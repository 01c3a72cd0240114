using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class DemandTests
{
    [Fact]
    public void Demand_is_learned_from_the_calendar_and_the_weather()
    {
        ModelRun run = Run(Context(Feeder(), Today), Demand());
        Assert.InRange(MeanMiss(run.Curve(), TrueDemand), 0, 0.04);
        Assert.Empty(run.Forecast!.Provenance.Fallbacks);
        Assert.Equal(0, run.StandIn.Length);
        Assert.Equal(Days(-130, 0), run.State!.Describe().TrainedOn);
        Assert.DoesNotContain(run.State.Describe().Terms, term => term.Name.Contains("year"));
    }

    [Theory]
    [InlineData(1, "constant")]
    [InlineData(49, "profile")]
    [InlineData(13 * 48, "profile")]
    [InlineData(14 * 48, "gam")]
    public void A_leaf_with_any_readings_gets_a_forecast_with_bands(int readings, string method)
    {
        ForecastContext context = Context(Feeder(), Today);
        ModelRun run = Run(context, Demand().Within(new(Today - readings, Today)));
        Quantiles bands = ForecastComposer.Compose(context.Network, context.Node, Today, run.Forecast, _ => null)!.ToForecast()[ForecastModel.Optimised].Bands;
        Assert.Equal(method, run.Forecast!.Provenance.Method);
        Assert.Equal(method == "gam", run.Forecast.Provenance.Fallbacks.Count == 0);
        Assert.All(bands[8].Values.ToArray().Zip(bands[0].Values.ToArray()), band => Assert.True(band.First > band.Second));
    }

    [Fact]
    public void Readings_from_today_alone_make_a_forecast_but_no_state()
    {
        ModelRun run = Run(Context(Feeder(), Today + 5), Series.Constant(new(Today, Today + 5), 2));
        Assert.Null(run.State);
        Assert.Equal(0, MeanMiss(run.Curve(), _ => 2));
    }

    [Theory]
    [InlineData((int)Quality.Partial)]
    [InlineData((int)Quality.PartialGeneration)]
    [InlineData((int)Quality.Summed)]
    public void Rows_that_are_not_the_nodes_whole_demand_teach_nothing(int flag) =>
        Assert.Null(NodeModel.Run(null, Context(Feeder(), Today), Measured(Demand(), Quality.Measured | (Quality)flag), MeterHistory.Empty).Forecast);

    [Theory]
    [InlineData(13, false)]
    [InlineData(14, true)]
    public void A_newly_metered_parent_stays_a_sum_for_two_weeks(int days, bool forecasts) =>
        Assert.Equal(forecasts, Run(Context(Primary(), Today, Feeder(parent: "primary")), Demand().Within(Days(-days, 0))).Forecast is not null);

    [Fact]
    public void Weather_that_stops_short_gives_way_to_climatology()
    {
        ModelRun run = Run(Context(Feeder(), Today) with { Weather = new([new WeatherRun("site", null, null, Weather.Within(Days(-130, 2)))]) }, Demand());
        Assert.Equal(NodeForecast.Horizon, run.Curve().CountKnown());
        Assert.InRange(MeanMiss(run.Curve(), TrueDemand), 0.04, 0.6);
        AssertFallback(run.Forecast!.Provenance, "climatology");
    }

    [Fact]
    public void Without_weather_the_calendar_is_used_alone() =>
        AssertFallback(Run(Context(Feeder(), Today) with { Weather = SiteWeather.None }, Demand()).Forecast!.Provenance, "no-weather");

    [Fact]
    public void A_meter_that_fell_silent_is_still_forecast()
    {
        ModelRun run = Run(Context(Feeder(), Today), Demand().Within(Days(-130, -40)));
        Assert.InRange(MeanMiss(run.Curve(), TrueDemand), 0, 0.1);
        AssertFallback(run.Forecast!.Provenance, "stale");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(-1e7)]
    public void A_stuck_meter_is_forecast_at_its_value(double mw)
    {
        ForecastContext context = Context(Feeder(), Today);
        OwnForecast? own = Run(context, Series.Constant(All, mw)).Forecast;
        Assert.Equal(mw, ForecastComposer.Compose(context.Network, context.Node, Today, own, _ => null)!.ToForecast()[ForecastModel.Optimised].Bands[8][Today]);
    }
}
