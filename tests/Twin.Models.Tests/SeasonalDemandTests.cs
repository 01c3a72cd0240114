namespace Twin.Models.Tests;

public class SeasonalDemandTests
{
    private static readonly LocalCalendar Calendar = LocalCalendar.England;

    [Fact]
    public void Seasons_are_local_and_those_without_data_are_left_out()
    {
        Series measured = Series.From(new(Midnight(2024, 2, 1), Midnight(2024, 9, 1)), time => Calendar.ToLocal(time).Date.Month is >= 3 and <= 5 ? double.NaN : 1);
        IReadOnlyList<SeasonSummary> seasons = SeasonalDemand.Summarise(measured, Series.Empty, Calendar);
        Assert.Equal([("Winter 2023/24", 29.0 / 91), ("Summer 2024", 1.0)], seasons.Select(season => (season.Name, season.Coverage)));
        Assert.Equal(HalfHour.Parse("2024-05-31T23:00Z"), seasons[1].Range.Start);
        Assert.Equal(1, seasons[1].True.MeanMw);
        Assert.Empty(SeasonalDemand.Summarise(Series.Empty, measured, Calendar));
    }

    [Fact]
    public void True_demand_has_its_own_peak_and_minimum()
    {
        HalfHour start = Midnight(2024, 6, 3);
        SeasonSummary summer = Assert.Single(SeasonalDemand.Summarise(new(start, [3, -1, 2, double.NaN]), new(start, [0, 6, 2, 9]), Calendar));
        Assert.Equal((new Extreme(start, 3), new Extreme(start + 1, -1)), (summer.Measured.Peak, summer.Measured.Minimum));
        Assert.Equal((new Extreme(start + 1, 5), new Extreme(start, 3), 4.0), (summer.True.Peak, summer.True.Minimum, summer.True.MeanMw));
        Assert.Equal(6, summer.Latent.Peak?.Mw);
        Assert.Equal([3, 5, 4, double.NaN], summer.True.TypicalWorkday[..4]);
        Assert.All(summer.True.TypicalRestDay, mw => Assert.Equal(double.NaN, mw));
    }

    [Fact]
    public void Typical_days_follow_the_wall_clock_and_count_holidays_as_rest()
    {
        Series measured = Series.From(new(Midnight(2024, 3, 1), Midnight(2024, 6, 1)), time =>
            Calendar.ToLocal(time) is var local && (local.OfWeek >= 240 || Calendar.IsHoliday(local.Date)) ? local.OfDay : 100 + local.OfDay);
        DemandFigures spring = SeasonalDemand.Summarise(measured, Series.Empty, Calendar)[0].Measured;
        Assert.Equal(Enumerable.Range(100, 48).Select(mw => (double)mw), spring.TypicalWorkday);
        Assert.Equal(Enumerable.Range(0, 48).Select(mw => (double)mw), spring.TypicalRestDay);
    }

    private static HalfHour Midnight(int year, int month, int day) => Calendar.Day(new DateOnly(year, month, day)).Start;
}
