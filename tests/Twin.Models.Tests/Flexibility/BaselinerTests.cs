using static Twin.Models.Tests.Meters;

namespace Twin.Models.Tests;

public sealed class BaselinerTests
{
    private static readonly HalfHour Now = StartOf(Wednesday);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_baseline_rests_only_on_ordinary_past_days_and_its_parts_add_up(int seed)
    {
        var random = new Random(seed);
        (var method, DateOnly day) = ((BaselineMethod)(seed % 4), new DateOnly(2024, 3, 25).AddDays(random.Next(230)));
        DateOnly[] events = [.. Enumerable.Range(0, 8).Select(_ => day.AddDays(-random.Next(1, 60)))];
        Series kwh = (seed % 3) switch { 0 => Home(seed), 1 => Charger(seed), _ => Home(seed).Minus(Sunshine.Map(wm2 => wm2 / 500)) };
        kwh = kwh.Where(_ => random.Next(500) == 0, double.NaN);
        Baseliner one = On(day, method, events: events), ten = On(day, method, days: 10, events: events);
        Series baseline = ten.For(kwh).Kwh;

        Assert.Equal((ten.Range, ten.Range.Length, StartOf(day)), (baseline.Range, baseline.CountKnown(), ten.Needed.End));
        Assert.InRange(ten.Needed.Length, 1, (Baseliner.HistoryDays * 48) + 2);
        Assert.True(one.For(kwh).Kwh.SameAs(baseline.Within(one.Range)));
        Assert.True(baseline.SameAs(ten.For(kwh.Within(ten.Needed)).Kwh));
        Assert.True(baseline.SameAs(ten.For(kwh.Where(time => !ten.Needed.Contains(time) || events.Contains(Calendar.ToLocal(time).Date), 9)).Kwh));
        Assert.True(baseline.SameAs(SeriesExtensions.SumOfKnown(ten.Range, ten.Explain(kwh).Parts.Select(part => part.Kwh))));
        Assert.True(seed % 3 == 2 || baseline.Values.ToArray().Min() >= 0);
    }

    [Fact]
    public void Weather_issued_after_the_day_starts_is_not_known()
    {
        Series With(HalfHour issued) => On(Wednesday, weather: new([Run(Year.Start, Temperature, Sunshine), Run(issued, Temperature.Map(c => c - 9).Within(new(Now, Year.End)), Sunshine)])).For(Home(1)).Kwh;
        Assert.True(With(Now + 1).SameAs(On(Wednesday).For(Home(1)).Kwh));
        Assert.False(With(Now).SameAs(With(Now + 1)));
    }

    [Fact]
    public void The_regression_does_without_weather_and_without_the_last_two_days()
    {
        SiteWeather patchy = new([Run(null, Temperature.Where(time => time.UtcDay % 3 == 0 || time >= Now, double.NaN), Sunshine.Within(new(Now, Year.End)))]);
        foreach (SiteWeather weather in new[] { SiteWeather.None, patchy })
        {
            Series baseline = On(Wednesday, weather: weather).For(Home(1).KnownBefore(Now - 90)).Kwh;
            Assert.Equal(0.15, baseline.Values[10], 0.04);
            Assert.Equal(0.5, baseline.Values[37], 0.1);
        }
    }

    [Theory]
    [InlineData("heat pump", 0.5)]
    [InlineData("panels", 0.5)]
    [InlineData("charger", 1)]
    public void The_regression_beats_bl01_for_other_assets(string asset, double share)
    {
        Series home = Home(3), felt = new(Year.Start, Smoothing.Trailing([.. Temperature.Values], 4));
        Series kwh = asset switch { "panels" => home.Minus(Sunshine.Map(wm2 => wm2 / 500)), "charger" => Charger(3), _ => Series.From(Year, time => (home[time] / 4) + (0.08 * Math.Max(0, 15 - felt[time]))) };
        double Error(BaselineMethod method) => Math.Sqrt(Enumerable.Range(0, 60).Select(i => On(new DateOnly(2024, 3, 1).AddDays(5 * i), method).For(kwh).Kwh.Minus(kwh))
            .Sum(errors => errors.Values.ToArray().Sum(error => error * error)));
        Assert.InRange(Error(BaselineMethod.Regression) / Error(BaselineMethod.Bl01), 0, share);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(-2e6)]
    public void A_steady_unit_keeps_its_level(double kwh) =>
        Assert.All(On(Wednesday, days: 10).For(Series.Constant(Year, kwh)).Kwh.Values.ToArray(), value => Assert.Equal(kwh, value, 1e-9 * Math.Abs(kwh)));

    [Fact]
    public void A_meter_of_many_homes_scales_and_an_impossible_spike_is_ignored()
    {
        Series home = Home(1), baseline = On(Wednesday).For(home).Kwh;
        Assert.Equal(0, Sample.MeanAbsolute(On(Wednesday).For(home.Map(kwh => 431 * kwh)).Kwh.Map(kwh => kwh / 431).Minus(baseline).Values), 1e-9);
        Assert.Equal(0, Sample.MeanAbsolute(On(Wednesday).For(home.Where(time => time == Now - 70, 65535)).Kwh.Minus(baseline).Values), 1e-3);
    }

    [Theory]
    [InlineData(15, double.NaN, "silent")]
    [InlineData(10, double.NaN, null)]
    [InlineData(8, 0.3, "stuck")]
    [InlineData(3, 0.3, null)]
    [InlineData(40, 0, null)]
    [InlineData(40, 0.004, null)]
    public void Only_a_lasting_fault_sets_a_unit_aside(int days, double reading, string? code) =>
        Assert.Equal(code, On(Wednesday).For(Home(1).Where(time => time >= Now.PlusDays(-days), reading)).SetAside?.Split(':')[0]);

    [Fact]
    public void A_patchy_or_new_unit_is_told_why_it_has_no_baseline()
    {
        Assert.StartsWith("mostly-missing: ", On(Wednesday).For(Home(1).Where(time => time >= Now.PlusDays(-10) && time.Index % 4 > 0, double.NaN)).SetAside);
        Assert.StartsWith("too-little-history: ", On(Wednesday).For(Series.Empty).SetAside);
        BaselineExplanation explanation = On(Wednesday).Explain(Home(1).Within(new(Now.PlusDays(-4), Now)));
        Assert.StartsWith("There is no baseline, because it takes 5 days", explanation.Summary);
        Assert.Empty(explanation.Parts);
    }

    [Fact]
    public void One_baseliner_serves_many_threads()
    {
        (Baseliner baseliner, Series[] homes) = (On(Wednesday), [.. Enumerable.Range(0, 8).Select(Home)]);
        Series[] alone = [.. homes.Select(home => baseliner.For(home).Kwh)];
        Parallel.For(0, 400, i => Assert.True(baseliner.For(homes[i % 8]).Kwh.SameAs(alone[i % 8])));
    }
}
