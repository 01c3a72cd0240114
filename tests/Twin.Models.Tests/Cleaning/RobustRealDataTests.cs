using Twin.Tests;

namespace Twin.Models.Tests;

public class RobustRealDataTests
{
    private static readonly Lazy<RealFeeder[]> Feeders = new(() => [.. RealFeeders.All(TestEnvironment.Shared)]);

    [Theory]
    [InlineData("stentaway")]
    [InlineData("stentaway demand")]
    [InlineData("staplegrove-905")]
    [InlineData("geevor-52")]
    [InlineData("zone-1")]
    [InlineData("zone-4")]
    [InlineData("zone-10")]
    [InlineData("zone-18")]
    public void Three_quarters_of_injected_error_goes_and_few_other_readings_are_flagged(string name)
    {
        RealFeeder feeder = Feeder(name);
        foreach (Series truth in feeder.Years.Append(feeder.Mw))
        {
            InjectedFaults injected = InjectedFaults.Into(truth, truth.Range.End.Index);
            CleanedSeries cleaned = RobustCleaner.Clean(new(injected.Dirty, feeder.Calendar));
            Assert.InRange(injected.ErrorLeft(cleaned.Mw), 0, 0.25);
            Assert.InRange(injected.OthersFlagged(cleaned), 0, 0.03);
        }
    }

    [Theory]
    [InlineData("stentaway demand", "2018-12-22", "2019-01-03")]
    [InlineData("stentaway demand", "2018-02-24", "2018-03-05")]
    [InlineData("stentaway demand", "2020-03-20", "2020-05-15")]
    [InlineData("staplegrove-905", "2020-05-01", "2020-09-01")]
    [InlineData("zone-1", "2006-07-25", "2006-08-10")]
    public void Christmas_a_cold_snap_the_lockdown_a_solar_summer_and_a_heat_wave_are_real(string name, string from, string to)
    {
        RealFeeder feeder = Feeder(name);
        CleanedSeries cleaned = RobustCleaner.Clean(new(feeder.Mw, feeder.Calendar));
        Assert.DoesNotContain(Times(from, to), time => cleaned.FaultAt(time) is not (Fault.None or Fault.Gap or Fault.Zero));
    }

    [Fact]
    public void Geevors_doubling_is_undone() => AssertRepaired(Loads.Clean(Feeder("geevor-52").Mw), "2021-04-13", "2021-04-16", Fault.Step, 0.6, 1.8);

    [Fact]
    public void Cardiff_Norths_stuck_months_zeros_and_closing_flip_are_repaired()
    {
        Series raw = RealFeeders.Column(TestEnvironment.Shared("files/scada/cardiff-north-33kv-transformer-flows.csv.gz"), 7, "Demand");
        CleanedSeries cleaned = Loads.Clean(raw);
        AssertRepaired(cleaned, "2022-08-25", "2022-10-18", Fault.Stuck, 12, 30);
        AssertRepaired(cleaned, "2023-03-31T01:00", "2023-04-01", Fault.SignFlip, 12, 30);
        Assert.DoesNotContain(Times("2022-08-15T12:00", "2022-10-18T14:00"), time => cleaned.FaultAt(time) == Fault.None);
        Assert.DoesNotContain(raw.Range.Times, time => (raw[time] == 0 && cleaned.FaultAt(time) != Fault.Zero) || !(cleaned.Mw[time] > 8));
        double[] day = [.. Times("2022-09-14", "2022-09-15").Select(time => cleaned.Mw[time])];
        Assert.InRange(day.Max() - day.Min(), 6, 14);
    }

    [Fact]
    public void Weybridges_transformers_confirm_each_others_transfer()
    {
        string path = TestEnvironment.Shared("files/scada/weybridge_powerflow.csv.gz");
        Series first = RealFeeders.Column(path, 3, "_t1"), second = RealFeeders.Column(path, 3, "_t2");
        foreach ((Series own, Series other) in new[] { (first, second), (second, first) })
        {
            CleanedSeries cleaned = RobustCleaner.Clean(Loads.Input(own) with { Neighbours = [other] });
            AssertRepaired(cleaned, "2023-10-20T09:00", "2023-10-20T11:00", Fault.Transfer, 230, 380);
            Assert.Equal(Fault.None, cleaned.FaultAt(HalfHour.Parse("2023-10-20T03:00")));
        }

        AssertRepaired(Loads.Clean(first), "2023-10-03", "2023-10-04", Fault.StraightLine, 120, 300);
    }

    [Theory]
    [InlineData("_t1")]
    [InlineData("_t2")]
    public void Weybridges_deadband_interpolation_is_not_taken_for_faults(string transformer)
    {
        CleanedSeries cleaned = Loads.Clean(RealFeeders.Column(TestEnvironment.Shared("files/scada/weybridge_powerflow.csv.gz"), 3, transformer));
        Assert.InRange(cleaned.Faults.Count(fault => fault == Fault.StraightLine), 0, 200);
        Assert.InRange(cleaned.Faults.Count(fault => fault is not (Fault.None or Fault.Gap)), 0, 0.03 * cleaned.Mw.Length);
    }

    private static RealFeeder Feeder(string name) => Feeders.Value.Single(feeder => feeder.Name == name);

    private static IEnumerable<HalfHour> Times(string from, string to) => new HalfHourRange(HalfHour.Parse(from), HalfHour.Parse(to)).Times;

    private static void AssertRepaired(CleanedSeries cleaned, string from, string to, Fault fault, double low, double high) => Assert.All(Times(from, to), time =>
    {
        Assert.Equal(fault, cleaned.FaultAt(time));
        Assert.InRange(cleaned.Mw[time], low, high);
    });
}
