using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class ScoringTests
{
    [Fact]
    public void Each_score_matches_a_worked_example()
    {
        // Twelve half-hours each of 4, -2, 0.4 and 1 MW, against a flat forecast of 1 MW whose quantiles run from -3 to 5.
        var actual = new Series(Today, [.. ((double[])[4, -2, 0.4, 1]).SelectMany(mw => Enumerable.Repeat(mw, 12)), double.NaN]);
        var tally = ErrorTally.OfDay(actual, _ => 1, new Quantiles(((double[])[-3, -1, 1, 1, 1, 1, 1, 4, 5]).Select(mw => Series.Constant(actual.Range, mw))));

        Assert.Equal(48, tally.Count);
        Assert.Equal(100 * (0.75 + 1.5 + 0) / 3, tally.Mape, 1e-4);
        Assert.Equal(100 * 1.65 / 4, tally.MapeStar(Feeder()), 1e-4);
        Assert.Equal(100 * 1.65 / 10, tally.MapeStar(Generator("wind", true) with { CapacityMw = 10 }), 1e-4);
        Assert.Equal(Math.Sqrt(18.36 / 4), tally.RmseMw, 1e-6);
        Assert.Equal(0.15, tally.BiasMw, 1e-6);
        Assert.Equal((7.83 + 8.83 + 1.83 + 0.33) / 36, tally.PinballMw, 1e-6);
        Assert.Equal((0.75, 3), (tally.Coverage, tally.PeakErrorMw));
        Assert.Equal((tally.RmseMw, tally.PeakErrorMw), ((tally + tally).RmseMw, (tally + tally).PeakErrorMw));
    }

    [Fact]
    public void A_days_first_run_is_scored_except_at_the_last_horizon()
    {
        (HalfHour, int[])[] runs = [.. Scorecard.RunsToScore([Today, Today + 12, Today + 36, Today + 48], LocalCalendar.England)];
        Assert.Equal([(Today, 10), (Today + 36, 1), (Today + 48, 11)], runs.Select(run => (run.Item1, run.Item2.Length)));
        Assert.Equal([10], runs[1].Item2);
    }

    [Fact]
    public void A_backtest_is_scored_by_horizon_and_a_parent_against_the_sum()
    {
        var source = new Case(
            new Network([Primary(), Feeder("a", "primary"), Feeder("b", "primary")]),
            LocalCalendar.England,
            new Dictionary<string, MeterHistory> { ["a"] = Meter(Demand(1)), ["b"] = Meter(Demand(2)) },
            [new WeatherRun("site", null, null, Weather)]);
        var scores = new BacktestScores(source, Date, Date.AddDays(8));
        IssuedForecast[] all = [.. Backtest.Run(source, Date, Date.AddDays(8), TestContext.Current.CancellationToken).SelectMany(day => day)];
        Array.ForEach(all, scores.Enter);

        Scorecard card = scores.Cards.Single(scored => scored.Node.Id == "primary");
        double[] misses = [.. all.Where(issued => issued.Node.Id == "primary").Select(issued => MeanMiss(
            issued.Forecast[ForecastModel.Original].Underlying.Within(HalfHourRange.Of(issued.Forecast.Issued.PlusDays(3), HalfHour.PerDay)),
            time => source.Readings["a"].Mw[time] + source.Readings["b"].Mw[time]))];
        DailyErrors last = card.Daily(ScoredForecast.Original, 3).Last();
        Assert.Equal(misses.Average(), card.Total(ScoredForecast.Original, 3).MaeMw, 1e-6);
        Assert.Equal(Date.AddDays(11), last.Date);
        Assert.Equal(misses[^1], last.Day.MaeMw, 1e-6);
        Assert.Equal(misses[2..].Average(), last.Week.MaeMw, 1e-6);
        Assert.Equal(0, card.Total(ScoredForecast.Ensemble, 1).Count);
    }
}
