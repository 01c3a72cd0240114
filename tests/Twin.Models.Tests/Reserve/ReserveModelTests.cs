using MathNet.Numerics.Distributions;

namespace Twin.Models.Tests;

/// <summary>On a simulated system whose errors come in runs and are three times as large in the afternoon.</summary>
public sealed class ReserveModelTests
{
    private const int Lead = 24;
    private const double Level = ReserveRun.DefaultLevel;
    private static readonly HalfHour First = HalfHour.Parse("2023-01-01"), Later = First.PlusDays(280);
    private static readonly ReserveSchedule Schedule = new(LocalCalendar.England);

    public ReserveModelTests() => Twin.Tests.TestEnvironment.Require(LightGbm.IsAvailable, "LightGBM cannot load here");

    [Fact]
    public void It_is_calibrated_sharper_than_a_constant_and_every_explanation_adds_up()
    {
        ReserveInputs inputs = Simulated();
        ReserveRun[] runs = Backtest(inputs, Later, days: 80);
        Dictionary<(string, string), ReserveScore> scores = ReserveEvaluation.Of(runs, inputs, Lead, 0.99).Where(score => score.Group == "all").ToDictionary(score => (score.Side, score.Method));

        foreach (string side in (string[])["positive", "negative"])
        {
            Assert.InRange(scores[(side, "dynamic")].Exceeded, 0.002, 0.02);
            Assert.True(scores[(side, "dynamic")].QuantileLoss < 0.85 * scores[(side, "constant")].QuantileLoss);
            Assert.True(scores[(side, "short-notice")].QuantileLoss < 0.9 * scores[(side, "dynamic")].QuantileLoss);
        }

        foreach ((SideReserve side, HalfHour time) in from run in runs[..10] from side in new[] { run.At(Lead).Positive, run.At(Lead).Negative } from time in run.Range.Times select (side, time))
        {
            Assert.Equal(side.At(time, Level), side.Explain(time, Level).Sum(line => line.Mw), 1e-6);
            Assert.True((int)side.Side * (side.At(time, Level) - side.At(time, 0.99)) > 0);
        }

        HalfHour afternoon = runs[1].Range.Times.First(time => time.OfUtcDay == 32);
        Assert.Contains(runs[1].At(Lead).Positive.Explain(afternoon, Level), line => line is { Name: "time-of-day", Mw: > 300 });
    }

    [Fact]
    public void Shap_values_and_their_base_add_up_to_what_the_trees_predict()
    {
        var conditions = new ReserveConditions(Simulated(), HalfHourRange.Of(First, 3000), Schedule.IssueOf);
        int[] rows = [.. Enumerable.Range(0, 3000)];
        var trees = QuantileTrees.Fit(conditions.Columns, Array.ConvertAll(rows, row => 1.0 * (row % 48) * (row / 48 % 7)), rows, 0.9, [ReserveFeature.TimeOfDay, ReserveFeature.DayOfWeek, ReserveFeature.SolarLoadFactor], new TreeShape(20, 6, 0.02));

        Assert.All(trees.Explain(conditions.Columns, rows).Zip(trees.Predict(conditions.Columns, rows)), row => Assert.Equal((0, 0), (Math.Round(row.First.Sum() - row.Second, 6), row.First[2])));
    }

    [Fact]
    public void Later_data_cannot_change_an_earlier_recommendation()
    {
        HalfHour issue = Schedule.IssueOf(Later.PlusDays(3));
        ReserveRun[] plain = Backtest(Simulated(), Later, days: 6), changed = Backtest(
            Simulated(series => series.Issued <= issue ? series : series with { Mw = Series.From(series.Mw.Range, time => series.Mw[time] * (series.Issued is null && time < issue ? 1 : 1.1)) }), Later, days: 6);

        Assert.Equal(plain.Select(run => run.Issued <= issue), plain.Zip(changed, StoredJson.AreSame));
    }

    [Fact]
    public void It_follows_a_shift_in_the_errors()
    {
        ReserveRun Last(double shift) => Backtest(Simulated(series => series is { Issued: null, Quantity: SystemQuantity.Demand }
            ? series with { Mw = Series.From(series.Mw.Range, time => series.Mw[time] + (time > Later ? shift : 0)) } : series), Later.PlusDays(25), days: 1)[^1];
        (ReserveRun before, ReserveRun after) = (Last(0), Last(1000));

        Assert.InRange(after.Range.Times.Average(time => after.At(Lead).Negative.At(time, Level) - before.At(Lead).Negative.At(time, Level)), 600, 1300);
    }

    [Fact]
    public void Too_few_errors_for_the_level_give_the_constant_reserve_and_say_so()
    {
        ReserveRun run = Backtest(Simulated(), First.PlusDays(60), days: 1)[^1];
        SideReserve side = run.At(Lead).Positive;

        Assert.All(run.Range.Times, time => Assert.Equal(side.Constant(Level), side.At(time, Level)));
        Assert.Contains("at the 99.7% level needs 3,333", Assert.Single(run.Notes(Level)));
        Assert.Empty(run.Notes(0.99));
    }

    [Theory]
    [InlineData((int)SystemQuantity.WindCapacity, 0.07)]
    [InlineData((int)SystemQuantity.Wind, 1000)]
    [InlineData((int)SystemQuantity.Demand, 0)]
    public void A_faulty_forecast_is_set_aside_and_leaves_no_mark(int quantity, double factor)
    {
        HalfHourRange day = Schedule.Day(Schedule.DayOf(Later));
        ReserveRun[] runs = Backtest(Simulated(series => series.Issued == Schedule.IssueOf(Later) && (int)series.Quantity == quantity ? series with { Mw = series.Mw.Map(mw => mw * factor) } : series), day.Start, days: 4);

        Assert.Contains("set aside", Assert.Single(runs[0].Notes(Level)));
        Assert.All(day.Times, time => Assert.InRange(runs[0].At(Lead).Positive.At(time, Level) / runs[0].At(Lead).Positive.Constant(Level), 1, 1.6));
        Assert.All(runs[3].Range.Times, time => Assert.InRange(runs[3].At(Lead).Negative.At(time, Level) / runs[3].At(Lead).Negative.Constant(Level), 0.1, 1.6));
    }

    [Fact]
    public void A_reserve_day_runs_from_five_to_five_across_a_clock_change_and_is_due_at_half_past_ten()
    {
        Assert.Equal([46, 48, 50], new DateOnly[] { new(2024, 3, 30), new(2024, 3, 31), new(2024, 10, 26) }.Select(date => Schedule.Day(date).Length));
        Assert.Equal([new(2024, 7, 1), new DateOnly(2024, 7, 2)], new[] { "09:00", "09:30" }.Select(utc => Schedule.LastDue(HalfHour.Parse($"2024-07-01T{utc}Z"))));
    }

    [Fact]
    public void Exceedance_is_counted_by_half_hour_and_by_event()
    {
        ReserveScore score = ReserveEvaluation.Score(ReserveSide.Negative, "m", "g", [(First, -11, -10), (First + 1, -15, -10), (First + 2, 0, -10), (First + 3, -13, -10)], 0.9);

        Assert.Equal(((0.9 * (1 + 5 + 3)) + (0.1 * 10)) / 4, score.QuantileLoss, 1e-9);
        Assert.Equal((-10, 0.75, 2, 3, 5), (score.MeanHeldMw, score.Exceeded, score.Events, score.MeanShortfallMw, score.LargestShortfallMw));
    }

    private static ReserveRun[] Backtest(ReserveInputs inputs, HalfHour from, int days) => ReserveBacktest.Run(inputs, Schedule, new HalfHourRange(from, from.PlusDays(days)), [Lead]);

    private static ReserveInputs Simulated(Func<SystemSeries, SystemSeries>? change = null)
    {
        (var random, var all, double run) = (new Random(1), new HalfHourRange(First, First.PlusDays(365)), 0);
        Series wind = Series.From(all, time => 6000 + (4000 * Math.Sin(time.Index / 61.0)));
        IEnumerable<SystemSeries> series =
        [
            new(SystemQuantity.Demand, null, Series.From(all, time => 30_000 + ((run = (0.9 * run) + Normal.Sample(random, 0, 0.436)) * (time.OfUtcDay is >= 26 and < 38 ? 900 : 300)))),
            new(SystemQuantity.Wind, null, wind),
            .. LocalCalendar.England.Dates(all).SelectMany(date => (SystemSeries[])[
                new(SystemQuantity.Demand, Schedule.RunFor(date), Series.Constant(Schedule.Day(date), 30_000)),
                new(SystemQuantity.Wind, Schedule.RunFor(date), wind.Slice(Schedule.Day(date))),
                new(SystemQuantity.WindCapacity, Schedule.RunFor(date), Series.Constant(Schedule.Day(date), 15_000))]),
        ];
        return new ReserveInputs(series.Select(change ?? (one => one)), UnitErrors.None, LocalCalendar.England);
    }
}
