using static Twin.Models.Tests.Meters;

namespace Twin.Models.Tests;

public sealed class AverageBaselineTests
{
    private static readonly Series DayOfMonth = Local((date, _) => date.Day);

    [Fact]
    public void Bl01_averages_the_latest_ten_working_days() =>
        AssertLevel((16 + 15 + 12 + 11 + 10 + 9 + 8 + 5 + 4 + 3) / 10.0, On(Wednesday, BaselineMethod.Bl01).For(DayOfMonth));

    [Fact]
    public void Bl01_passes_over_an_event_day_and_a_day_with_one_reading_missing() => AssertLevel(
        (12 + 11 + 10 + 9 + 8 + 5 + 4 + 3 + 2 + 1) / 10.0,
        On(Wednesday, BaselineMethod.Bl01, events: [new(2024, 7, 16)]).For(DayOfMonth.Where(time => time == HalfHour.Parse("2024-07-15T12:00Z"), double.NaN)));

    [Fact]
    public void Bl01_takes_five_working_days_and_refuses_four()
    {
        UnitBaseline Since(int day) => On(Wednesday, BaselineMethod.Bl01).For(DayOfMonth.Where(time => time < StartOf(new(2024, 7, day)), double.NaN));
        AssertLevel((16 + 15 + 12 + 11 + 10) / 5.0, Since(10));
        Assert.StartsWith("too-little-history: ", Since(11).SetAside);
        Assert.Equal(0, Since(11).Kwh.Length);
    }

    [Fact]
    public void Bl01_looks_back_sixty_calendar_days()
    {
        Series oneWeek = DayOfMonth.Where(time => time < StartOf(new(2024, 6, 3)) || time >= StartOf(new(2024, 6, 8)), double.NaN);
        AssertLevel(5, On(new(2024, 8, 2), BaselineMethod.Bl01).For(oneWeek));
        Assert.NotNull(On(new(2024, 8, 5), BaselineMethod.Bl01).For(oneWeek).SetAside);
    }

    [Fact]
    public void Bl01_ranks_whole_non_working_days_and_counts_a_bank_holiday_as_one()
    {
        // The 26th is a holiday. The 25th has the second highest total, though it is the lowest in all but one period.
        Series kwh = Local((date, slot) => date.Day switch { 26 => 9, 25 => slot == 0 ? 200 : 0, 24 => 2, 18 => 1, _ => 50 });
        Assert.Equal([101, .. Enumerable.Repeat(1.0, 47)], On(new(2024, 8, 31), BaselineMethod.Bl01).For(kwh).Kwh.Values.ToArray());
    }

    [Fact]
    public void Bl01_maps_clock_change_days_by_its_table_and_never_draws_on_one()
    {
        Series period = Local((_, slot) => slot + 1);
        IEnumerable<int> Periods(DateOnly day, BaselineMethod method) => On(day, method).For(period).Kwh.Values.ToArray().Select(kwh => (int)kwh);
        Assert.Equal([1, 2, 1, 2, .. Enumerable.Range(3, 46)], Periods(new(2024, 10, 27), BaselineMethod.Bl01));
        Assert.Equal([1, 2, .. Enumerable.Range(5, 44)], Periods(new(2024, 3, 31), BaselineMethod.Bl01));
        Assert.Equal([1, 2, 3, 4, .. Enumerable.Range(3, 46)], Periods(new(2024, 10, 27), BaselineMethod.FourWeek));
        AssertLevel((20 + 19) / 2.0, On(new(2024, 11, 2), BaselineMethod.Bl01).For(DayOfMonth));
    }

    [Fact]
    public void The_in_day_adjustment_is_the_mean_difference_from_four_hours_to_one_hour_before()
    {
        var first = HalfHour.Parse("2024-01-10T17:00Z");
        (Series metered, Series baseline) = (Local((_, slot) => slot), Series.Constant(Year, 30));
        Assert.Equal(new HalfHourRange(HalfHour.Parse("2024-01-10T13:00Z"), HalfHour.Parse("2024-01-10T16:00Z")), InDayAdjustment.Window(first));
        Assert.Equal(28.5 - 30, InDayAdjustment.Of(first, metered, baseline));
        Assert.Equal(44.5 - 30, InDayAdjustment.Of(HalfHour.Parse("2024-01-10T01:00Z"), metered, baseline));
        Assert.Equal(0, InDayAdjustment.Of(first, metered.Where(time => time == first - 3, double.NaN), baseline));
    }

    [Fact]
    public void Four_weeks_are_averaged_without_event_days_and_older_weeks_stand_in_only_for_all_four()
    {
        AssertLevel((10 + 3 + 26 + 19) / 4.0, On(Wednesday, BaselineMethod.FourWeek).For(DayOfMonth));
        AssertLevel((3 + 26 + 19) / 3.0, On(Wednesday, BaselineMethod.FourWeek, events: [Wednesday.AddDays(-7)]).For(DayOfMonth));
        AssertLevel((12 + 5 + 29 + 22) / 4.0, On(Wednesday, BaselineMethod.FourWeek, events: [.. Enumerable.Range(-28, 28).Select(Wednesday.AddDays)]).For(DayOfMonth));
    }

    [Theory]
    [InlineData(2, 19)]
    [InlineData(3, 100)]
    public void Two_missing_readings_are_filled_forward_and_three_come_from_earlier_days(int gap, double filled)
    {
        HalfHour start = StartOf(Wednesday.AddDays(-7));
        Series kwh = Local((date, slot) => date == Wednesday.AddDays(-7) ? slot : 100).Where(time => HalfHourRange.Of(start + 20, gap).Contains(time), double.NaN);
        Assert.Equal((filled + 300) / 4, On(Wednesday, BaselineMethod.FourWeek).For(kwh).Kwh.Values[21]);
    }

    [Fact]
    public void A_reference_period_gives_each_day_type_its_mean_long_afterwards()
    {
        var rule = new BaselineRule(BaselineMethod.Reference) { ReferenceFrom = new(2024, 2, 5), ReferenceTo = new(2024, 2, 11) };
        var baseliner = new Baseliner(rule, Calendar, new(2024, 11, 8), 2, SiteWeather.None, new HashSet<DateOnly> { new(2024, 2, 9) });
        Assert.Equal([.. Enumerable.Repeat(6.5, 48), .. Enumerable.Repeat(10.5, 48)], baseliner.For(DayOfMonth).Kwh.Values.ToArray());
        Assert.Equal(7 * 48, baseliner.Needed.Length);
        Assert.Throws<InputException>(() => (rule with { ReferenceTo = null }).Checked());
        Assert.Throws<InputException>(() => (rule with { ReferenceTo = new(2024, 2, 4) }).Checked());
    }

    [Fact]
    public void Event_days_are_local_and_an_event_that_ends_at_midnight_spares_the_next()
    {
        var terms = new EventTerms(new(HalfHour.Parse("2024-07-16T23:00Z"), HalfHour.Parse("2024-07-17T23:00Z")), Direction.Up, 1, 1);
        Assert.Equal([Wednesday], EventDays.Of([terms], Calendar));
    }

    private static void AssertLevel(double kwh, UnitBaseline baseline) => Assert.Equal(Enumerable.Repeat(kwh, 48), baseline.Kwh.Values.ToArray());
}
