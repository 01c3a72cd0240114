namespace Twin.Models.Tests;

public sealed class NeedMetricTests
{
    /// <summary>About a mean of 100 MW: 6 h at -10, 2 h at +20, 8 h at -5, 2 h at +12, then 6 h at +6.</summary>
    private static double[] WorkedDay()
    {
        double[] day = [.. new[] { (-10.0, 12), (20, 4), (-5, 16), (12, 4), (6, 12) }.SelectMany(run => Enumerable.Repeat(100 + run.Item1, run.Item2))];
        Assert.True(DayMetrics.Centre(day));
        return day;
    }

    [Theory]
    [InlineData("peak_up_mw", 20)]
    [InlineData("peak_down_mw", 10)]
    [InlineData("peak_difference_mw", 10)]
    [InlineData("ramp_up_30min_mw_per_min", 30.0 / 30)]
    [InlineData("ramp_down_30min_mw_per_min", 25.0 / 30)]
    [InlineData("ramp_up_2h_mw_per_min", 30.0 / 120)]
    [InlineData("ramp_down_2h_mw_per_min", 25.0 / 120)]
    [InlineData("ramp_up_4h_mw_per_min", 30.0 / 240)]
    [InlineData("ramp_down_4h_mw_per_min", 25.0 / 240)]
    [InlineData("energy_up_mwh", 100)]
    [InlineData("cycle_up_mwh", 60)]
    [InlineData("cycle_down_mwh", 60)]
    [InlineData("cycle_battery_mwh", 60)]
    [InlineData("cumulative_up_mwh", 0)]
    [InlineData("cumulative_down_mwh", 60)]
    [InlineData("crossings", 3)]
    [InlineData("retention_hours", 6)]
    [InlineData("shortest_cycle_hours", 2)]
    [InlineData("longest_cycle_hours", 8)]
    [InlineData("peak_is_up", 1)]
    [InlineData("starts_down", 1)]
    [InlineData("up_before_down", 0)]
    [InlineData("up_cycle_is_larger", 0)]
    public void The_worked_day_has_each_metric(string name, double expected) =>
        Assert.Equal(expected, Measure(WorkedDay())[(int)DayMetrics.All.Single(metric => metric.Name() == name)], 1e-9);

    [Fact]
    public void Turning_a_day_upside_down_swaps_up_for_down()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(0, 90).Select(i => 46 + (2 * (i % 3))))
        {
            double[] day = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
            DayMetrics.Centre(day);
            (double[] a, double[] b) = (Measure(day), Measure([.. day.Select(mw => -mw)]));
            Assert.All([Metric.PeakUp, Metric.RampUp30Min, Metric.RampUp2H, Metric.RampUp4H, Metric.CycleUp, Metric.CumulativeUp], up => Assert.Equal(a[(int)up], b[(int)up + 1], 1e-9));
            Assert.All(DayMetrics.All.Where(metric => metric.IsProportion()), flag => Assert.Equal(1, a[(int)flag] + b[(int)flag]));
            Assert.Equal(a[(int)Metric.EnergyUp], b[(int)Metric.EnergyUp], 1e-9);
            Assert.Equal(a[(int)Metric.EnergyUp], Coverage.BatteryMwh(day, 1, a[(int)Metric.CumulativeUp] + a[(int)Metric.CumulativeDown]), 1e-9);
        }
    }

    [Fact]
    public void A_flat_day_needs_nothing_and_a_gap_drops_the_day()
    {
        double[] flat = [.. Enumerable.Repeat(0.1, 48)];
        DayMetrics.Centre(flat);
        Assert.Equal((0, 24), (Measure(flat)[(int)Metric.Crossings], Measure(flat)[(int)Metric.LongestCycle]));
        Assert.False(DayMetrics.Centre([1, double.NaN, 2]));
    }

    [Fact]
    public void A_battery_and_portfolios_cover_what_their_sizes_allow()
    {
        Assert.Equal(20, Coverage.BatteryMwh(WorkedDay(), mw: 100, mwh: 10), 1e-9);
        Assert.Equal(10, Coverage.BatteryMwh(WorkedDay(), mw: 1, mwh: 1000), 1e-9);
        Assert.Equal(((15 * 2) + (3 * 2)) / 2.0, Coverage.PortfolioMwh(WorkedDay(), 0, new PortfolioReach([.. Enumerable.Repeat(15.0, 48)], [.. Enumerable.Repeat(3.0, 48)], 4)), 1e-9);
    }

    [Theory]
    [InlineData(5, 2, 0)]
    [InlineData(5, -2, 2)]
    [InlineData(-5, 9, -3)]
    [InlineData(-1, 9, -1)]
    public void A_link_flows_only_between_opposite_needs(double here, double there, double flow) => Assert.Equal(flow, Coverage.LinkFlow(here, there, 3));

    [Theory]
    [InlineData(-0.2)]
    [InlineData(0)]
    [InlineData(0.2)]
    public void The_pareto_fit_recovers_known_parameters_and_the_interval_holds_the_truth(double shape)
    {
        (var random, var truth) = (new Random(3), new ParetoTail(2, shape));
        double[] draws = [.. Enumerable.Range(0, 60_000).Select(_ => truth.Excess(1 - random.NextDouble()))];
        var bootstrap = new MonthBootstrap([.. draws.Select((_, day) => (day / 30, 0))]);
        int[] cells = [.. bootstrap.CellOfDay];
        Array.Sort(draws, cells);

        Rare rare = Extremes.Upper(draws, [1 / 7305.0], double.PositiveInfinity, bootstrap, cells)[0]!;

        Assert.Equal(shape, ParetoTail.Fit(draws).Shape, 0.02);
        Assert.Equal(2, ParetoTail.Fit(draws).Scale, 0.05);
        Assert.InRange(truth.Excess(1 / 7305.0), rare.Low!.Value, rare.High!.Value);
        Assert.InRange(rare.High.Value / rare.Low.Value, 1.01, 1.4);
        Assert.Null(Extremes.Upper(draws[..150], [0.001], 24)[0]);
    }

    [Theory]
    [InlineData(0, "2023-10-28T23:00Z", 48, 50)]
    [InlineData(3, "2023-10-29T00:30Z", 48, 50)]
    [InlineData(10, "2023-10-29T05:00Z", 50, 48)]
    public void Days_start_at_the_local_cut_off(int cutOff, string secondStart, int first, int second)
    {
        NeedDay[] days = NeedCalendar.Days(LocalCalendar.England, new(2023, 10, 28), new(2023, 10, 29), cutOff);
        Assert.Equal((HalfHour.Parse(secondStart), first, second), (days[1].Range.Start, days[0].Range.Length, days[1].Range.Length));
    }

    [Theory]
    [InlineData("2024-02-29T12:00Z", -1, "2023-02-28T12:00Z")]
    [InlineData("2023-03-01T00:00Z", 1, "2024-03-01T00:00Z")]
    [InlineData("2024-02-29T12:00Z", -4, "2020-02-29T12:00Z")]
    public void Years_line_up_by_date_across_leap_days(string target, int years, string source) => Assert.Equal(
        HalfHour.Parse(source).Index,
        NeedCalendar.Shift(Series.From(new(HalfHour.Parse("2020-01-01"), HalfHour.Parse("2025-01-01")), time => time.Index), HalfHourRange.Of(HalfHour.Parse(target) - 100, 200), years)[HalfHour.Parse(target)]);

    private static double[] Measure(double[] need)
    {
        var metrics = new double[DayMetrics.All.Count];
        DayMetrics.Measure(need, metrics);
        return metrics;
    }
}
