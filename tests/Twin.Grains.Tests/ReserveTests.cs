using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains.Tests;

public sealed class ReserveTests : TwoSilos
{
    private static readonly ReserveSchedule Days = new(LocalCalendar.England);
    private static readonly DateOnly Tomorrow = new(2024, 6, 11);

    [Fact]
    public async Task The_daily_run_is_made_again_when_a_late_forecast_comes_and_then_stands_as_a_backtest_has_it()
    {
        await Intake.ChangeNetworkAsync(network => network.With([new Node("gb", NodeKind.System, null, "GB")]));
        (HalfHour due, var random) = (Days.RunFor(Tomorrow), new Random(1));
        SystemSeries Forecast(DateOnly day, HalfHour issued) => new(SystemQuantity.Demand, issued, Series.Constant(Days.Day(day), 30_000));
        SystemSeries[] history =
        [
            new(SystemQuantity.Demand, null, Series.From(new HalfHourRange(due.PlusDays(-90), due), time => 30_000 + ((random.NextDouble() - 0.5) * (500 + (30 * time.OfUtcDay))))),
            .. Enumerable.Range(1, 90).Select(back => Tomorrow.AddDays(-back)).Select(day => Forecast(day, Days.RunFor(day))),
        ];
        await Intake.AddSystemAsync(SystemData.Empty with { Series = history });

        Assert.Null(await RunAsync("gb", due - 1));
        Assert.Equal(["demand forecast"], (await RunAsync("gb", due))!.Run.Late);
        await RestartAsync();
        await Intake.AddSystemAsync(SystemData.Empty with { Series = [Forecast(Tomorrow, due - 1)] });
        StoredRun second = (await RunAsync("gb", due + 1))!;
        await Intake.AddSystemAsync(SystemData.Empty with { Series = [history[0] with { Mw = history[0].Mw.Map(mw => mw + 900) }] });
        await RestartAsync();

        ReserveRun backtest = ReserveBacktest.Run(new ReserveInputs([.. history, Forecast(Tomorrow, due - 1)], UnitErrors.None, LocalCalendar.England), Days, Days.Day(Tomorrow), LeadTimes.All)[0];
        Assert.Equal((2, due, 0), (second.Revision, second.Run.Issued, second.Run.Late.Length));
        Assert.True(StoredJson.AreSame(backtest, second.Run));
        Assert.True(StoredJson.AreSame(second, await RunAsync("gb", due + 2)));
        Assert.Single((await Service<ReserveRecords>().RunsAsync("gb", Tomorrow, Tomorrow, [], revision: 1))[0].Run.Late);
    }

    [Fact]
    public async Task Any_node_has_a_reserve_from_the_errors_of_its_own_forecasts()
    {
        await PostHistoryAsync("f1");
        await Schedule.TickAsync(waitForQuiet: false);
        NodeForecast forecast = await ForecastAsync("f1");
        await PostAsync(["f1"], Series.From(new HalfHourRange(Start, Days.RunFor(Tomorrow)), time => forecast[ForecastModel.Best].NetAt(time) + 0.05));

        ReserveRun run = (await RunAsync("f1", Days.RunFor(Tomorrow)))!.Run;

        Assert.Equal(0.05, run.At(4).Positive.At(run.Range.Start, 0.997), 1e-5);
        Assert.Contains("constant reserve: there are 19 past errors", run.Notes(0.997)[0]);
    }

    [Fact]
    public async Task Kept_unit_errors_follow_a_late_meter_reading()
    {
        Task SendAsync(UnitQuantity quantity, double mw) => Intake.AddSystemAsync(SystemData.Of([("gas", UnitSegment.Checked(quantity, Start.Start, (Start + 1).Start, mw, mw, null))]));
        async Task<double> ErrorAsync() => (await Service<ReserveRecords>().InputsAsync(new Node("gsp", NodeKind.Gsp, null, "GSP"), HalfHourRange.Of(Start, 1), isLocal: false)).Error(ErrorParts.UpwardReserve, 4, Start);
        await SendAsync(UnitQuantity.Pn, 400);
        await SendAsync(UnitQuantity.Mel, 500);
        await SendAsync(UnitQuantity.Metered, 300);

        Assert.Equal((200, 200), (await ErrorAsync(), await ErrorAsync()));
        Assert.NotNull(Assert.Single(await Service<SystemStore>().UnitDaysAsync(HalfHourRange.Of(Start, 1))).Errors);
        await SendAsync(UnitQuantity.Metered, 390);
        Assert.Equal(10, await ErrorAsync());
    }

    private async Task<StoredRun?> RunAsync(string node, HalfHour now)
    {
        Time.Set(now);
        await (await GrainAsync(node)).SetReserveAsync();
        return (await Service<ReserveRecords>().RunsAsync(node, Tomorrow, Tomorrow, LeadTimes.All)).SingleOrDefault();
    }
}
