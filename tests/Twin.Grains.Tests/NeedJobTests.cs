using Twin.Domain;
using Twin.Models;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

public sealed class NeedJobTests : TwoSilos
{
    private NeedStore Store => Service<NeedStore>();

    [Fact]
    public async Task A_study_outlives_a_restart_a_second_one_reuses_its_fit_and_a_cancelled_one_stays_cancelled()
    {
        var past = new HalfHourRange(HalfHour.Parse("2022-09-25"), HalfHour.Parse("2023-10-05"));
        Series celsius = Series.From(past, time => 10 + (6 * Math.Sin(time.Index / 97.0)));
        await Intake.ChangeNetworkAsync(network => network.With([new Node("town", NodeKind.Primary, null, "Town") { WeatherSite = "site" }]));
        await Intake.AddWeatherAsync([new WeatherRun("site", null, null, new WeatherFrame(variable => variable == WeatherVariable.Temperature ? celsius : Series.Empty))]);
        await PostAsync(["town"], Series.From(past, time => 20 + (4 * double.SinPi(time.OfUtcDay / 24.0)) - (0.1 * celsius[time]) + (0.05 * Math.Sin(time.Index * 1.7))));
        await Store.AddInputsAsync([("scenarios/plan.csv", NeedInputs.None with { Futures = [new("Plan", 2035, NeedPart.Demand, 48, true), new("Plan", 2035, NeedPart.Evs, 20, true)] })]);

        await StartAsync("cancelled", new NeedRequest("town"));
        await Job("cancelled").CancelAsync();
        await StartAsync("first", new NeedRequest("town"));
        await RestartAsync();
        Assert.Equal(["first"], await Store.RunningAsync());
        NeedResult today = await FinishAsync("first");
        await StartAsync("second", new NeedRequest("town") { Pathways = ["plan"], Years = [2035] });
        NeedResult future = await FinishAsync("second");

        Assert.Equal(4, today.Scenarios[0].Find(Metric.PeakUp)!.Q50!.Value, 0.3);
        Assert.Equal(today.Scenarios[0].Find(Metric.PeakUp)!.Q50, future.Scenarios[1].Find(Metric.PeakUp)!.Q50);
        Assert.Equal(8, future.Scenarios[0].Find(Metric.PeakUp, MetricSummary.WithoutEvs)!.Q50!.Value, 0.7);
        Assert.Single(await Database.QueryAsync<string>("SELECT fingerprint FROM need_fits"));
        Assert.Equal(JobState.Cancelled, (await Store.FindAsync("cancelled"))!.State);
    }

    private INeedJobGrain Job(string id) => Service<IGrainFactory>().GetGrain<INeedJobGrain>(id);

    private async Task StartAsync(string id, NeedRequest request)
    {
        await Store.AddAsync(new NeedJob(id, "key", Start.Start, Start, request));
        await Job(id).TendAsync();
    }

    private async Task<NeedResult> FinishAsync(string id)
    {
        await Eventually.Holds(async () =>
        {
            await Job(id).TendAsync();
            Assert.Equal("Done", (await Store.FindAsync(id))!.Detail);
        });
        return (await Store.ResultAsync<NeedResult>(id))!;
    }
}
