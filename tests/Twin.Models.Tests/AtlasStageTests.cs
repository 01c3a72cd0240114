using static Twin.Models.AtlasStage;
using static Twin.Models.Tests.AtlasExamples;

namespace Twin.Models.Tests;

public class AtlasStageTests
{
    private const int Day = 48, Noon = 24, Day10 = 10 * Day, Day17 = 17 * Day;

    [Fact]
    public void Sound_demand_is_left_alone() => Assert.All(Clean(Weeks(6, (_, mw) => mw)).Changes, change => Assert.Equal(AtlasChange.None, change));

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.05, true)]
    [InlineData(-4, true)]
    [InlineData(9999, true)]
    public void Control_1_lifts_a_day_of_impossible_readings_to_the_mean(double reading, bool zeroed) => AssertValue(
        10.0 * 27 / 28,
        AtlasChange.Lifted | (zeroed ? AtlasChange.OutOfLimits : 0),
        Clean(Weeks(4, (i, mw) => i / Day == 10 ? reading : mw), Only(Control1)),
        Day10 + Noon);

    [Theory]
    [InlineData(0.45, true)]
    [InlineData(0.55, false)]
    public void Control_1_lifts_only_a_block_under_half_the_mean(double share, bool lifted) =>
        Assert.Equal(lifted, Clean(Weeks(4, (i, mw) => i / Day == 10 ? share * mw : mw), Only(Control1)).Changes[Day10] == AtlasChange.Lifted);

    [Fact]
    public void A_spike_becomes_the_mean_of_its_neighbours() =>
        AssertValue((Usual(99) + Usual(101)) / 2, AtlasChange.Spike, Clean(Weeks(4, (i, mw) => i == 100 ? 30 : mw), Only(Control1)), 100);

    [Fact]
    public void Control_2_shifts_a_block_to_the_mean_and_keeps_its_shape() =>
        AssertValue(12.25, AtlasChange.Shifted, Clean(Weeks(4, (i, mw) => i / Day == 10 ? mw + 7 : mw), Only(Control2)), Day10 + Noon);

    [Theory]
    [InlineData(nameof(SubstationLevel.Gsp), 1, 3.7, true)]
    [InlineData(nameof(SubstationLevel.Bsp), 1, 3.7, true)]
    [InlineData(nameof(SubstationLevel.Primary), 1, 3.7, false)]
    [InlineData(nameof(SubstationLevel.Primary), 1, 7, true)]
    [InlineData(nameof(SubstationLevel.Primary), 0.2, 7, false)]
    [InlineData(nameof(SubstationLevel.Primary), 0.2, 20, true)]
    public void The_step_that_is_shifted_depends_on_the_substation(string level, double scale, double step, bool shifted)
    {
        Series raw = Weeks(4, (i, mw) => scale * (i / Day == 10 ? mw + step : mw));
        AtlasResult result = Clean(raw, AtlasSettings.For(Enum.Parse<SubstationLevel>(level), raw));
        Assert.Equal(shifted, result.Changes[Day10].HasFlag(AtlasChange.Shifted));
    }

    [Fact]
    public void Control_3_holds_only_moved_blocks_within_one_deviation()
    {
        Series raw = Weeks(4, (i, mw) => i / Day == 10 ? mw + 7 : mw), shifted = Clean(raw, Only(Control2)).Mw;
        AtlasResult result = Clean(raw, Only(Control2, Control3));
        double mean = AtlasMoments.Mean(shifted.Values), deviation = AtlasMoments.Deviation(shifted.Values);
        AssertValue(mean + deviation, AtlasChange.Shifted | AtlasChange.Curtailed, result, Day10 + Noon);
        AssertValue(mean - deviation, AtlasChange.Shifted | AtlasChange.Curtailed, result, Day10);
        AssertValue(12, AtlasChange.None, result, Noon);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    public void A_flat_day_takes_the_typical_profile_and_the_levels_of_the_weeks_around(double ripple)
    {
        AtlasResult result = Clean(Weeks(4, (i, mw) => i / Day == 10 ? 8.5 + (ripple * mw) : mw + (i / HalfHour.PerWeek)), Only(FlatDays));
        Assert.All(Enumerable.Range(Day10, Day), i => AssertValue(Usual(i) + 1, AtlasChange.FlatDay, result, i));
    }

    [Fact]
    public void A_flat_day_with_a_clock_change_follows_the_wall_clock()
    {
        LocalCalendar calendar = LocalCalendar.England;
        HalfHourRange longDay = calendar.Day(new DateOnly(2024, 10, 27)), all = new(longDay.Start.PlusDays(-20), longDay.End.PlusDays(20));
        AtlasResult result = Clean(Series.From(all, time => longDay.Contains(time) ? double.NaN : Usual(calendar.ToLocal(time).OfDay)));
        Assert.All(all.Times, time => Assert.Equal(Usual(calendar.ToLocal(time).OfDay), result.Mw[time], 1e-9));
    }

    [Fact]
    public void Step_B_bridges_a_transfer_that_comes_back() =>
        AssertValue(12, AtlasChange.Switching, Clean(Weeks(6, (i, mw) => i / Day is >= 10 and < 20 ? 1.2 * mw : mw), Only(Switching)), Day17 + Noon);

    [Fact]
    public void Step_B_leaves_a_lasting_step_and_a_change_of_the_peak_alone()
    {
        Series[] kept = [Weeks(10, (i, mw) => i >= Day10 ? 1.2 * mw : mw), Weeks(6, (i, mw) => i / Day == 10 ? (2 * mw) - 8 : mw)];
        Assert.All(kept, raw => Assert.True(Clean(raw, Only(Switching)).Mw.SameAs(raw)));
    }

    [Fact]
    public void Step_C_averages_three_weeks_of_the_same_weekday()
    {
        AtlasResult result = Clean(Weeks(6, (i, mw) => i / Day == 17 ? mw + 0.6 : mw), Only(AtlasStage.Smoothing));
        AssertValue(12.2, AtlasChange.Smoothed, result, Day17 + Noon);
        AssertValue(8.2, AtlasChange.Smoothed, result, Day10);
        AssertValue(8, AtlasChange.None, result, Day10 + Day);
        Assert.Equal(12.6, result.Stage2PeakMw, 1e-9);
        Assert.Equal(12.2, result.Stage3PeakMw, 1e-9);
    }

    [Fact]
    public void The_reiteration_shifts_a_step_that_a_larger_one_hid()
    {
        Series raw = Weeks(8, (i, mw) => i / Day == 10 ? mw + 6 : i / Day == 30 ? mw + 80 : mw);
        Assert.Equal(AtlasChange.None, Clean(raw, Only(Control2)).Changes[Day10]);
        AtlasResult result = Clean(raw, Only(Control2, Reiteration));
        Assert.Equal(AtlasChange.Reiterated, result.Changes[Day10]);
        Assert.Equal(8, result.Mw.Values[Day10], 0.2);
    }

    [Theory]
    [InlineData(-10)]
    [InlineData(-15)]
    public void Reactive_power_may_be_negative_or_cross_zero(double offset)
    {
        Series raw = Weeks(4, (_, mw) => mw + offset);
        Assert.True(Clean(raw, AtlasSettings.ForReactive(SubstationLevel.Bsp)).Mw.SameAs(raw));
    }

    [Fact]
    public void Reactive_power_is_repaired_without_a_reiteration()
    {
        AtlasResult result = Clean(Weeks(6, (i, mw) => i / Day == 10 ? 0 : mw - 18), AtlasSettings.ForReactive(SubstationLevel.Bsp));
        AssertValue(-6, AtlasChange.Lifted | AtlasChange.FlatDay, result, Day10 + Noon);
        Assert.False(AtlasSettings.ForReactive(SubstationLevel.Bsp).Runs(Reiteration));
    }

    [Fact]
    public void Reactive_power_past_its_limit_is_discarded()
    {
        AtlasResult result = Clean(Weeks(6, (i, mw) => i == 100 ? 400 : mw), AtlasSettings.ForReactive(SubstationLevel.Bsp));
        Assert.True(result.Changes[100].HasFlag(AtlasChange.OutOfLimits));
        Assert.InRange(result.Mw.Values[100], 8, 12);
    }
}
