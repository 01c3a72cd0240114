using static Twin.Models.Tests.Loads;

namespace Twin.Models.Tests;

public class RobustRestraintTests
{
    private static readonly Series Truth = Demand();

    [Fact]
    public void Five_healthy_years_with_their_holidays_and_clock_changes_are_untouched() => AssertUntouched(Input(Demand(5 * 365 * Day)));

    [Fact]
    public void Export_and_cloud_from_unlisted_solar_are_real() => AssertUntouched(Input(Truth.Minus(Solar())));

    [Fact]
    public void Solar_nights_are_real_even_in_a_bare_file() => AssertUntouched(Input(Solar()));

    [Fact]
    public void Hourly_values_are_not_stuck() => AssertUntouched(Input(Series.From(Truth.Range, time => Truth[time - (time.Index % 2)])));

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    public void Coarse_rounding_is_neither_stuck_nor_straight(double step) => AssertUntouched(Input(Truth.Map(mw => step * Math.Round(mw / step))));

    [Fact]
    public void Storage_heating_is_real_even_when_its_timer_ignores_the_clock_change()
    {
        Series spring = Demand(start: HalfHour.StartOf(new DateOnly(2023, 2, 20)));
        AssertUntouched(Input(Series.From(spring.Range, time => spring[time] + (time.OfUtcDay is >= 1 and < 13 ? 5 : 0))));
    }

    [Fact]
    public void A_cold_snap_is_real() => AssertUntouched(Input(Truth.With(Middle, 5 * Day, (mw, i) => mw * (1 + (0.4 * Math.Min(1, Math.Min(i, (5 * Day) - i) / 36.0))))));

    [Theory]
    [InlineData(0.6)]
    [InlineData(3)]
    public void A_lasting_step_is_the_new_normal(double scale) => AssertUntouched(Input(Truth.With(Middle, Truth.Length, (mw, _) => mw * scale)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(Day)]
    [InlineData(3 * Day)]
    [InlineData(7 * Day)]
    public void A_short_healthy_series_is_untouched(int length) => AssertUntouched(Input(Demand(length)));

    [Theory]
    [InlineData(Day)]
    [InlineData(7 * Day)]
    public void A_short_series_still_loses_its_spike(int length) =>
        AssertRepaired(Truth, Clean(Demand(length).With(20, 1, (mw, _) => 3 * mw)), 20, 1, Fault.Spike);

    [Theory]
    [InlineData(0)]
    [InlineData(4.2)]
    public void A_constant_series_has_nothing_to_be_judged_against(double mw) => AssertUntouched(Input(Series.Constant(Truth.Range, mw)));

    [Fact]
    public void A_series_with_no_readings_stays_missing()
    {
        CleanedSeries cleaned = Clean(Series.Constant(Truth.Range, double.NaN));
        Assert.Equal(0, cleaned.Mw.CountKnown());
        Assert.All(cleaned.Faults, fault => Assert.Equal(Fault.Gap, fault));
    }

    [Fact]
    public void Whatever_the_readings_the_unflagged_are_kept_and_no_repair_is_infinite()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            Series raw = Demand(random.Next(1, round % 2 == 0 ? 30 : 15 * Day), round);
            for (int spoilt = random.Next(12); spoilt > 0; spoilt--)
            {
                double[] odd = [0, double.NaN, -1, 1e6, 1e-9, 2, 0.5];
                (double by, bool replace) = (odd[random.Next(odd.Length)], random.Next(2) == 0);
                raw = raw.With(random.Next(raw.Length), random.Next(1, 1 << random.Next(1, 9)), (mw, _) => replace ? by : Math.Clamp(mw * by, -1e7, 1e7));
            }

            CleanedSeries cleaned = Clean(raw);
            Assert.Equal(raw.Range, cleaned.Mw.Range);
            Assert.DoesNotContain(raw.Range.Times, time => cleaned.FaultAt(time) == Fault.None ? cleaned.Mw[time] != raw[time] : double.IsInfinity(cleaned.Mw[time]));
            Assert.True(cleaned.Mw.CountKnown() == raw.Length || cleaned.Mw.CountKnown() == 0);
        }
    }
}
