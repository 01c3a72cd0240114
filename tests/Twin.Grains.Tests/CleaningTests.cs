using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains.Tests;

public sealed class CleaningTests : TwoSilos
{
    [Fact]
    public async Task Zeros_are_suspected_on_arrival_repaired_at_the_next_run_and_kept_raw()
    {
        await PostHistoryAsync("f1");
        await Schedule.TickAsync(waitForQuiet: false);
        await PostAsync(["f1"], Series.Constant(HalfHourRange.Of(Start, 12), 0));
        Observation arrived = await ObservedAsync("f1", Start + 6);
        Assert.Equal((0, Fault.Zero, true), (arrived.Net, arrived.Fault, arrived.Has(Quality.Suspect)));

        Time.Set(Start + 12);
        await Schedule.TickAsync(waitForQuiet: false);
        Observation atGsp = await ObservedAsync("gsp", Start + 6);
        Assert.Equal(2.77, atGsp.Net, 0.2);
        Assert.Equal((true, false, Fault.None), (atGsp.Has(Quality.Repaired), atGsp.Has(Quality.Suspect), atGsp.Fault));
        Assert.Equal(0, (await Service<HistoryStore>().ReadingsAsync("f1", HalfHourRange.Of(Start, 12))).Mw[Start + 6]);

        await PostAsync("f1", Start + 6, 2.75);
        Assert.Equal(new Observation(2.75, 0, double.NaN, Quality.Measured), await ObservedAsync("f1", Start + 6));
    }

    [Theory]
    [InlineData(2.1, true)]
    [InlineData(6, false)]
    [InlineData(0, false)]
    [InlineData(-2.1, false)]
    public void Only_a_reading_that_moves_on_as_usual_skips_the_screen(double mw, bool isOrdinary)
    {
        Series before = Series.From(new HalfHourRange(Start.PlusDays(-1), Start + 10), time => 2 + (0.05 * Math.Sin(time.Index * 1.7)));
        var recent = new Observations(before.Start, [.. HalfHourRange.Of(before.Start, 144).Times.Select(time => new Observation(before[time], 0, double.NaN, Quality.Measured))]);
        bool IsOrdinary(double next) => LiveCleaning.AreOrdinary(new Node("f1", NodeKind.Feeder, null, ""), recent, [new Series(Start + 10, [next])], HalfHourRange.Of(Start + 10, 1));

        Assert.Equal((isOrdinary, false), (IsOrdinary(mw), IsOrdinary(before[Start + 9])));
    }

    [Fact]
    public async Task Flagged_readings_train_no_model_until_an_engineer_undoes_the_flag()
    {
        var stuck = HalfHourRange.Of(Start.PlusDays(-9), 40);
        await PostHistoryAsync("f1");
        await PostAsync(["f1"], Series.Constant(stuck, 9));
        async Task<int> TrainingRowsAsync()
        {
            await Service<Counters>().IncrementAsync(Counter.RunRequests);
            await Schedule.TickAsync(waitForQuiet: false);
            return NodeModelState.FromBytes((await (await GrainAsync("f1")).GetModelAsync())!).Describe().TrainingRows;
        }

        Assert.Equal((21 * 48) - 40, await TrainingRowsAsync());

        await Service<RulingStore>().AddAsync("f1", new StoredRuling(new Ruling(stuck, Verdict.Undo), "test", Start.Start));
        await (await GrainAsync("f1")).ReviewAsync(stuck.Start, stuck.End);
        Assert.Equal(21 * 48, await TrainingRowsAsync());
        Assert.Equal(9, (await ObservedAsync("gsp", stuck.Start + 5)).Net);
    }

    [Fact]
    public async Task Late_and_unordered_samples_give_the_same_reading_and_a_new_mapping_corrects_the_past()
    {
        SignalIntake signals = Service<SignalIntake>();
        HalfHour time = Start - 10;
        Task SendAsync(int minute, double kw, bool estimated = false) =>
            signals.AddSamplesAsync(new Dictionary<string, SignalSample[]> { ["s"] = [new(time.Start.AddMinutes(minute).UtcTicks, kw, estimated)] });
        await signals.MapAsync(["s"], [new Signal("s", "f1", Unit.Parse("kW"))]);

        await SendAsync(20, 4000);
        await SendAsync(10, 9999, estimated: true);
        await SendAsync(-3, 1000);
        await SendAsync(10, 2500);
        await SendAsync(20, 7777, estimated: true);
        await ReachesAsync("gsp", time, 2.5);

        await signals.MapAsync(["s"], [new Signal("s", "f1", Unit.Parse("kW")) { Polarity = -1 }]);
        await ReachesAsync("gsp", time, -2.5);
    }

    [Fact]
    public async Task An_unmetered_turbine_follows_the_metered_farm_beside_it()
    {
        Node farm = Farm with { Fuel = "wind" };
        await Intake.ChangeNetworkAsync(network => network.With([farm, farm with { Id = "turbine", Metered = false, CapacityMw = 1 }]));
        await PostAsync("farm", Start - 200, 3);
        await Schedule.TickAsync(waitForQuiet: false);

        Assert.Equal(new Observation(-0.75, 0.75, double.NaN, Quality.Estimated), await ObservedAsync("turbine", Start - 200));
    }
}
