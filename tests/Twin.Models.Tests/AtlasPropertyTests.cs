using Twin.Formats;
using Twin.Tests;
using static Twin.Models.Tests.AtlasExamples;

namespace Twin.Models.Tests;

public class AtlasPropertyTests
{
    [Fact]
    public void Any_series_keeps_its_range_and_is_marked_exactly_where_it_changed()
    {
        var random = new Random(1);
        int[] lengths = [0, 1, 2, 13, 48, 49, 400, 3000];
        for (int trial = 0; trial < 400; trial++)
        {
            Series raw = Faulty(random, lengths[trial % lengths.Length]);
            AtlasSettings settings = random.Next(3) == 0 ? AtlasSettings.ForReactive(SubstationLevel.Bsp) : AtlasSettings.For((SubstationLevel)random.Next(3), raw);
            AtlasResult result = Clean(raw, settings with { Off = Enum.GetValues<AtlasStage>().Where(_ => random.Next(3) == 0).ToHashSet() });
            Assert.Equal(raw.Range, result.Mw.Range);
            Assert.Equal(
                raw.Range.Times.Select(time => BitConverter.DoubleToInt64Bits(raw[time]) == BitConverter.DoubleToInt64Bits(result.Mw[time])),
                result.Changes.Select(change => change == AtlasChange.None));
            Assert.DoesNotContain(raw.Range.Times, time => !double.IsNaN(raw[time]) && !double.IsFinite(result.Mw[time]));
        }
    }

    [Fact]
    public void Five_faulty_years_come_out_whole_and_never_negative() =>
        Assert.DoesNotContain(Clean(Faulty(new Random(2), 5 * 17520)).Mw.Values.ToArray(), mw => mw is not (>= 0 and <= 250));

    [Fact]
    public void With_every_stage_off_nothing_changes()
    {
        Series raw = Faulty(new Random(3), 5000);
        Assert.True(Clean(raw, Only()).Mw.SameAs(raw));
    }

    [Theory]
    [InlineData(nameof(AtlasStage.Control1), "Missing, OutOfLimits, Lifted")]
    [InlineData(nameof(AtlasStage.Control2), "Shifted")]
    [InlineData(nameof(AtlasStage.Control3), "Curtailed")]
    [InlineData(nameof(AtlasStage.FlatDays), "FlatDay")]
    [InlineData(nameof(AtlasStage.Switching), "Switching")]
    [InlineData(nameof(AtlasStage.Smoothing), "Smoothed")]
    public void A_stage_leaves_its_marks_only_while_it_is_on(string stage, string marks)
    {
        Series raw = Faulty(new Random(4), 17520);
        AtlasChange own = Enum.Parse<AtlasChange>(marks);
        AtlasChange Marks(AtlasSettings settings) => own & Clean(raw, settings).Changes.Aggregate((a, b) => a | b);
        Assert.Equal(own, Marks(new AtlasSettings()));
        Assert.Equal(AtlasChange.None, Marks(new AtlasSettings { Off = new HashSet<AtlasStage> { Enum.Parse<AtlasStage>(stage) } }));
    }

    [Theory]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(0, 0)]
    [InlineData(4.1, 4.1)]
    [InlineData(-3, 0)]
    public void A_series_of_one_value_is_given_no_shape(double reading, double expected)
    {
        AtlasResult result = Clean(Weeks(3, (_, _) => reading));
        Assert.True(result.Mw.SameAs(Weeks(3, (_, _) => expected)));
        Assert.Equal(expected, result.Stage3PeakMw);
    }

    [Fact]
    public void Partial_first_and_last_days_do_not_pull_on_other_weeks()
    {
        Series raw = Weeks(5, (_, mw) => mw).Within(new(Monday + 40, Monday.PlusDays(30) + 9));
        Assert.True(Clean(raw).Mw.SameAs(raw));
    }

    [Fact]
    public void A_real_primary_loses_its_zeros_and_its_doubling_and_keeps_its_mean()
    {
        Case data = CaseReader.Read(TestEnvironment.Shared("cases/stentaway"));
        Series net = data.Readings["stentaway"].Mw, raw = Series.From(net.Range, time => net[time] + data.Readings["solar-farm"].Mw[time]);
        Series cleaned = Clean(raw).Mw;
        Assert.InRange(AtlasMoments.Extremes(cleaned.Values).Minimum, 0.1, 2);
        Assert.InRange(AtlasMoments.Extremes(cleaned.Values).Peak / AtlasMoments.Extremes(raw.Values).Peak, 0.5, 0.85);
        Assert.Equal(AtlasMoments.Mean(raw.Values), AtlasMoments.Mean(cleaned.Values), 0.03);
    }

    /// <summary>Noisy demand from any time of the year, with runs of gaps, zeros, stuck values, transfers and sign flips.</summary>
    private static Series Faulty(Random random, int length)
    {
        int fault = 0, left = 0;
        return Series.From(HalfHourRange.Of(Monday + random.Next(17520), length), time =>
        {
            (fault, left) = left > 0 ? (fault, left - 1) : (random.Next(20), random.Next(150));
            double mw = Usual(time.OfUtcDay) + (0.3 * random.NextDouble());
            return fault switch
            {
                0 => double.NaN,
                1 => 0,
                2 => 9,
                3 => 1.2 * mw,
                4 => 2 * mw,
                5 => -mw,
                _ => random.Next(300) == 0 ? 400 * random.NextDouble() : mw,
            };
        });
    }
}
