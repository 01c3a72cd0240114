using Twin.Domain;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

public sealed class ForecastRunTests : TwoSilos
{
    [Fact]
    public async Task A_parent_is_the_sum_of_its_children_even_when_every_event_is_lost()
    {
        Faults.Holding = true;
        await Intake.ChangeNetworkAsync(network => network.With([Farm]));
        await PostHistoryAsync(Feeders);
        Assert.Empty((await Schedule.TickAsync(waitForQuiet: false))!.Failed);

        NodeForecast gsp = await ForecastAsync("gsp");
        NodeForecast[] below = await Task.WhenAll(Feeders.Append("farm").Select(ForecastAsync));
        Assert.All(gsp.Range.Times, time => Assert.Equal(below.Sum(child => child[ForecastModel.Best].NetAt(time)), gsp[ForecastModel.Best].NetAt(time), 1e-9));
        Assert.True(gsp[ForecastModel.Best].Generation[Start + 24] > 0);
    }

    [Fact]
    public async Task Forecasts_rise_by_stream_without_the_schedule()
    {
        await PostHistoryAsync(Feeders);
        await Schedule.TickAsync(waitForQuiet: false);
        Time.Set(Start + 2);

        foreach (string feeder in Feeders)
        {
            await (await GrainAsync(feeder)).ForecastAsync(new RunOrder(Start + 2, RefitRequests: 0, FirstReading: null));
        }

        await Eventually.Holds(async () => Assert.Equal(Start + 2, (await ForecastAsync("gsp")).Issued));
    }

    [Fact]
    public async Task Late_generation_replaces_its_stand_in_all_the_way_up()
    {
        HalfHour noon = Start - 24;
        await Intake.ChangeNetworkAsync(network => network.With([Farm]));
        await PostAsync("primary", noon, 5);
        await Schedule.TickAsync(waitForQuiet: false);
        Observation before = await ObservedAsync("gsp", noon);
        Assert.True(before.Has(Quality.Provisional) && before.Generation > 0);

        foreach (double export in new[] { 3.25, 3.5 })
        {
            await PostAsync("farm", noon, export);
            await Eventually.Holds(async () =>
            {
                Observation after = await ObservedAsync("gsp", noon);
                Assert.Equal((5, 5 + export, false), (after.Net, after.Underlying, after.Has(Quality.Provisional)));
            });
        }
    }

    [Fact]
    public async Task Runs_follow_the_schedule_and_new_weather_and_are_kept()
    {
        await PostHistoryAsync("f1");
        async Task TickAt(int halfHours)
        {
            Time.Set(Start + halfHours);
            await Schedule.TickAsync(waitForQuiet: false);
        }

        await TickAt(0);
        await TickAt(3);
        await Intake.AddWeatherAsync([new WeatherRun("s", Start + 3, null, new WeatherFrame(_ => new Series(Start + 4, [9])))]);
        await TickAt(4);
        await TickAt(11);
        await TickAt(12);
        await TickAt(205);

        Assert.Equal([Start, Start + 4, Start + 12, Start + 205], await Service<ForecastStore>().IssuesAsync("gsp", HalfHour.Supported));
        Assert.Equal(Start + 4, (await Service<ForecastStore>().RunAsync("f1", Start + 4))!.Issued);
    }

    [Fact]
    public async Task A_model_and_its_forecast_outlive_a_restart_without_a_new_run()
    {
        await PostHistoryAsync("f1");
        RunReport? run = await Schedule.TickAsync(waitForQuiet: false);
        byte[]? model = await (await GrainAsync("f1")).GetModelAsync();
        byte[] forecast = await ForecastBlockAsync("gsp");
        await RestartAsync();

        Assert.Equal(run!.Seconds, (await Schedule.TickAsync(waitForQuiet: false))!.Seconds);
        Assert.NotNull(model);
        Assert.Equal(model, await (await GrainAsync("f1")).GetModelAsync());
        Assert.Equal(forecast, await ForecastBlockAsync("gsp"));
    }
}
