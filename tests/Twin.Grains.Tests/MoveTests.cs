using Twin.Domain;
using Twin.Models;

namespace Twin.Grains.Tests;

/// <summary>f1 moves from the primary to another.</summary>
public sealed class MoveTests : TwoSilos
{
    private static readonly HalfHourRange Past = new(Start.PlusDays(-21), Start);

    private Reconfiguration Moves => Service<Reconfiguration>();

    [Fact]
    public async Task The_past_stays_with_the_old_parent_and_a_late_revision_of_it_goes_there()
    {
        HalfHour at = Start - 10;
        await AddOtherAsync();
        await PostAsync(["f1", "f2", "g1"], Series.Constant(new HalfHourRange(at - 2, at + 2), 1));
        await Moves.MoveAsync("f1", "other", at);
        await Moves.MoveAsync("f1", "other", at);
        await PostAsync("f1", at - 2, 5);
        await Schedule.SettleAsync();

        async Task<double[]> NetAsync(string node) => [(await ObservedAsync(node, at - 2)).Net, (await ObservedAsync(node, at - 1)).Net, (await ObservedAsync(node, at)).Net];
        Assert.Equal((double[][])[[6, 2, 1], [1, 1, 2], [7, 3, 3]], (double[][])[await NetAsync("primary"), await NetAsync("other"), await NetAsync("gsp")]);
        await Assert.ThrowsAsync<ConflictException>(() => Moves.MoveAsync("f1", "primary", at - 1));
        Assert.Contains("cycle", (await Assert.ThrowsAnyAsync<InputException>(() => Moves.MoveAsync("other", "f1", Start + 5))).Message);
    }

    [Fact]
    public async Task Metered_parents_forecast_the_load_that_they_now_have_and_flag_no_step()
    {
        HalfHour at = Start.PlusDays(-2);
        await AddOtherAsync();
        await PostAsync(["f1"], Series.From(Past, time => Load(time, 1)));
        await PostAsync(["primary"], Series.From(Past, time => Load(time, 2) + (time < at ? Load(time, 1) : 0)));
        await PostAsync(["other"], Series.From(Past, time => Load(time, 3) + (time < at ? 0 : Load(time, 1))));
        await Moves.MoveAsync("f1", "other", at);
        await Schedule.TickAsync(waitForQuiet: false);

        Assert.Equal(3, (await ForecastAsync("primary"))[ForecastModel.Original].NetAt(Start + 60), 0.1);
        Assert.Equal(6, (await ForecastAsync("other"))[ForecastModel.Original].NetAt(Start + 60), 0.1);
        Assert.Equal(Fault.None, (await ObservedAsync("primary", at + 20)).Fault);
    }

    [Fact]
    public async Task A_planned_move_shows_in_the_forecast_from_its_time_and_happens_then()
    {
        await AddOtherAsync();
        await PostHistoryAsync("f1", "f2", "g1");
        await Moves.MoveAsync("f1", "other", Start + 24);
        await Schedule.TickAsync(waitForQuiet: false);

        Dictionary<string, Delta> planned = (await Service<Commitments>().CurrentAsync()).Moves;
        double flow = (await ForecastAsync("f1"))[ForecastModel.Best].NetAt(Start + 24);
        Assert.Equal((0, flow, -flow, 0), (planned["other"].NetAt(Start + 23), planned["other"].NetAt(Start + 24), planned["primary"].NetAt(Start + 24), planned["gsp"].NetAt(Start + 24)));

        Time.Set(Start + 24);
        await Schedule.TickAsync(waitForQuiet: false);
        Assert.Empty((await Service<Commitments>().CurrentAsync()).Moves);
        Assert.Equal(2 * flow, (await ForecastAsync("other"))[ForecastModel.Best].NetAt(Start + 24), 0.2);
    }

    private static double Load(HalfHour time, int seed) => 2 + double.SinPi(time.OfUtcDay / 24.0) + (0.05 * Math.Sin((time.Index * 1.7) + seed));

    private Task<Network> AddOtherAsync() => Intake.ChangeNetworkAsync(network =>
        Feeders.Skip(2).Aggregate(network, (left, id) => left.Without(id)).With([new Node("other", NodeKind.Primary, "gsp", "Other"), new Node("g1", NodeKind.Feeder, "other", "g1")]));
}
