using static Twin.Models.Tests.Loads;

namespace Twin.Models.Tests;

public class RobustContextTests
{
    private const int Length = 2 * Day;
    private static readonly Series Truth = Demand(), Stepped = Truth.With(Middle, Length, (mw, _) => mw + 4);
    private static readonly HalfHourRange During = HalfHourRange.Of(Start + Middle, Length);
    private static readonly Node Farm = new("farm", NodeKind.Generator, null, "Farm") { Fuel = "solar", CapacityMw = 16, Metered = true };

    [Fact]
    public void An_undone_flag_leaves_the_readings_as_they_were_sent()
    {
        AssertUntouched(Input(Stepped) with { Rulings = [new(During, Verdict.Undo)] });
        AssertUntouched(Input(Truth.With(Middle, Length, (_, _) => 0)) with { Rulings = [new(During, Verdict.Undo)] });
    }

    [Fact]
    public void A_confirmed_fault_keeps_its_name() =>
        AssertRepaired(Truth, RobustCleaner.Clean(Input(Stepped) with { Rulings = [new(During, Verdict.Confirm)] }), Middle, Length, Fault.Step);

    [Fact]
    public void Confirmed_readings_that_no_rule_flags_are_marked_and_filled() =>
        AssertRepaired(Truth, RobustCleaner.Clean(Input(Truth) with { Rulings = [new(During, Verdict.Confirm)] }), Middle, Length, Fault.Marked);

    [Fact]
    public void A_later_ruling_hands_the_readings_back_to_the_rules() => Assert.Equal(
        Clean(Stepped).Faults,
        RobustCleaner.Clean(Input(Stepped) with { Rulings = [new(HalfHour.Supported, Verdict.Undo), new(Truth.Range, Verdict.Automatic)] }).Faults);

    [Fact]
    public void A_step_that_a_neighbour_mirrors_is_a_transfer()
    {
        Series[] neighbours = [Demand(seed: 2), Demand(seed: 3).With(Middle, Length, (mw, _) => mw - 4), Series.Empty];
        AssertRepaired(Truth, RobustCleaner.Clean(Input(Stepped) with { Neighbours = neighbours }), Middle, Length, Fault.Transfer);
    }

    [Fact]
    public void A_step_that_the_neighbours_share_is_real() => AssertUntouched(Input(Stepped) with
    {
        Neighbours = [.. Enumerable.Range(2, 3).Select(seed => Demand(seed: seed).With(Middle, Length, (mw, _) => mw * 1.35))],
    });

    [Fact]
    public void A_step_that_known_generation_explains_is_real()
    {
        Series engine = Series.Constant(Truth.Range, 5).With(Middle, Length, (_, _) => 0);
        Assert.NotEmpty(Flagged(Clean(Truth.Minus(engine))));
        AssertUntouched(Input(Truth.Minus(engine)) with { Below = Behind(engine, Quality.Measured) });
    }

    [Fact]
    public void The_error_of_modelled_generation_is_not_the_meters_fault()
    {
        Series modelled = Series.Constant(Truth.Range, 5);
        AssertUntouched(Input(Truth.Minus(modelled.With(Middle, Length, (_, _) => 2))) with { Below = Behind(modelled, Quality.Estimated) });
    }

    [Fact]
    public void A_fill_follows_the_known_generation()
    {
        Series net = Truth.Minus(Solar());
        CleaningInput input = Input(net.With(Middle, Length, (_, _) => 0)) with { Below = Behind(Solar(), Quality.Measured) };
        AssertRepaired(net, RobustCleaner.Clean(input), Middle, Length, Fault.Zero);
    }

    [Fact]
    public void Zeros_and_steps_are_a_normally_open_feeders_life() => AssertUntouched(
        Input(Truth.With(0, Truth.Length, (mw, i) => i / 100 == 9 ? mw : 0)) with { Node = new("tie", NodeKind.Feeder, null, "Tie") { NormallyOpen = true } });

    [Fact]
    public void A_generators_outages_and_plateaus_are_real() =>
        AssertUntouched(Input(Solar().Map(mw => Math.Min(mw, 6)).With(Middle, 9 * Day, (_, _) => 0)) with { Node = Farm });

    [Fact]
    public void Solar_cannot_be_stuck_through_the_night() =>
        AssertRepaired(Solar(), RobustCleaner.Clean(Input(Solar().With(Middle, Length, (_, _) => 5)) with { Node = Farm }), Middle, Length, Fault.Stuck, 2);

    [Fact]
    public void A_generator_cannot_go_far_beyond_its_capacity_of_the_time()
    {
        CleaningInput input = Input(Solar().With(Middle, 1, (_, _) => 40)) with { Node = Farm };
        AssertRepaired(Solar(), RobustCleaner.Clean(input), Middle, 1, Fault.Spike, 4);
        AssertUntouched(input with { CapacityMw = new Series(Start + Day, [45]) });
    }

    private static Observations Behind(Series generation, Quality flags) =>
        new(generation.Start, [.. generation.Values.ToArray().Select(mw => new Observation(-mw, mw, double.NaN, flags))]);
}
