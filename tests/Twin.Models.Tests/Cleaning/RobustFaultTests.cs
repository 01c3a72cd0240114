using static Twin.Models.Tests.Loads;

namespace Twin.Models.Tests;

public class RobustFaultTests
{
    private static readonly Series Truth = Demand();

    [Theory]
    [InlineData(1, 5)]
    [InlineData(1, -4)]
    [InlineData(3, 8)]
    [InlineData(2, 1e6)]
    public void A_spike_is_bridged(int length, double height) =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, length, (mw, _) => mw + height)), Middle, length, Fault.Spike, 0.3);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(100, 0)]
    [InlineData(30, 0.05)]
    [InlineData(30 * Day, 0.01)]
    public void Zeros_and_jitter_around_zero_are_filled(int length, double jitter) =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, length, (_, i) => jitter * Math.Sin(i * i))), Middle, length, Fault.Zero);

    [Theory]
    [InlineData(4)]
    [InlineData(2 * Day)]
    [InlineData(35 * Day)]
    public void A_stuck_value_is_filled(int length) =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, length, (_, _) => Truth.Values[Middle])), Middle, length, Fault.Stuck);

    [Theory]
    [InlineData(12)]
    [InlineData(2)]
    public void A_straight_line_is_filled_however_it_was_rounded(int decimals)
    {
        Series raw = Truth.With(Middle, 61, (_, i) => double.Lerp(Truth.Values[Middle], Truth.Values[Middle + 60], i / 60.0));
        AssertRepaired(Truth, Clean(raw.Map(mw => Math.Round(mw, decimals))), Middle + 1, 59, Fault.StraightLine);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(25 * Day)]
    public void A_sign_flip_is_turned_back_exactly(int length) =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, length, (mw, _) => -mw)), Middle, length, Fault.SignFlip, 0);

    [Fact]
    public void A_sign_flip_is_found_in_a_flow_that_crosses_zero()
    {
        Series net = Truth.Minus(Solar());
        AssertRepaired(net, Clean(net.With(Middle + 20, 2 * Day, (mw, _) => -mw)), Middle + 20, 2 * Day, Fault.SignFlip, 0);
    }

    [Theory]
    [InlineData(12, 1, 4)]
    [InlineData(Day, 1, -2)]
    [InlineData(3 * Day, 2, 0)]
    [InlineData(5 * Day, 0.6, 0)]
    [InlineData(7 * Day, 1, 5)]
    public void A_step_is_undone_and_keeps_its_detail(int length, double scale, double offset) =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, length, (mw, _) => (mw * scale) + offset)), Middle, length, Fault.Step, 0.35);

    [Fact]
    public void A_step_takes_in_the_half_hours_in_which_it_was_switched() =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, 100, (mw, i) => mw + (i is 0 or 99 ? 2 : 5))), Middle, 100, Fault.Step, 0.35);

    [Fact]
    public void The_days_between_two_steps_are_not_a_third()
    {
        CleanedSeries cleaned = Clean(Truth.With(Middle, 8 * Day, (mw, i) => i / Day is 3 or 4 ? mw : mw + 4));
        Assert.Equal([.. Enumerable.Range(Middle, 3 * Day), .. Enumerable.Range(Middle + (5 * Day), 3 * Day)], Flagged(cleaned));
    }

    [Fact]
    public void A_gap_is_filled_from_the_shape() =>
        AssertRepaired(Truth, Clean(Truth.With(Middle, 3 * Day, (_, _) => double.NaN)), Middle, 3 * Day, Fault.Gap);

    [Theory]
    [InlineData(0.002)]
    [InlineData(4000)]
    [InlineData(-1)]
    public void Scale_and_sign_make_no_difference(double scale)
    {
        Series raw = Truth.With(500, 1, (mw, _) => 2 * mw).With(900, 9, (_, _) => 0).With(Middle, 99, (mw, _) => mw + 4).With(2500, 20, (mw, _) => -mw);
        Assert.Equal(Clean(raw).Faults, Clean(raw.Map(mw => mw * scale)).Faults);
    }

    [Theory]
    [InlineData(nameof(Fault.Spike), 1)]
    [InlineData(nameof(Fault.Zero), 1)]
    [InlineData(nameof(Fault.SignFlip), 1)]
    [InlineData(nameof(Fault.Stuck), 4)]
    [InlineData(nameof(Fault.Step), 3)]
    [InlineData(nameof(Fault.Step), 6 * Day)]
    public void A_fault_still_in_progress_is_flagged(string name, int length)
    {
        Fault fault = Enum.Parse<Fault>(name);
        int from = Truth.Length - length;
        Series raw = Truth.With(from, length, (mw, _) => fault switch
        {
            Fault.Zero => 0,
            Fault.SignFlip => -mw,
            Fault.Stuck => Truth.Values[from],
            Fault.Step => mw + 4,
            _ => 2 * mw,
        });
        AssertRepaired(Truth, Clean(raw), from, length, fault);
    }

    [Fact]
    public void An_unfinished_step_becomes_the_new_normal_after_a_week() => AssertUntouched(Input(Truth.With(Truth.Length - (8 * Day), 8 * Day, (mw, _) => mw + 4)));

    [Fact]
    public void A_small_unfinished_step_is_given_the_benefit_of_the_doubt() => AssertUntouched(Input(Truth.With(Truth.Length - Day, Day, (mw, _) => mw + 1.5)));
}
