using MathNet.Numerics.Distributions;
using Twin.Formats;
using Twin.Tests;
using static Twin.Models.Tests.Meters;

namespace Twin.Models.Tests;

public sealed class ResponseTests
{
    private static readonly double[] Band = [0.05, 0.5, 0.95];

    [Fact]
    public void The_london_trial_has_the_right_signs_a_lower_loss_and_an_honest_band()
    {
        Case source = CaseReader.Read(TestEnvironment.Shared("cases/london-response"));
        var backtest = new ResponseBacktest(ResponseBacktest.Samples(source, "tou"), source.Calendar, StartOf(new(2013, 9, 1)));

        Assert.InRange(backtest.Change(Direction.Up).Forecast, 0.02, 0.08);
        Assert.InRange(backtest.Change(Direction.Down).Forecast, -0.08, -0.02);
        Assert.All([backtest.InsideEvents, backtest.WholeDays], scores =>
        {
            Assert.InRange(scores.Pinball, 0, Math.Min(scores.NoResponsePinball, scores.ZeroPinball));
            Assert.InRange(scores.Coverage, 0.85, 0.95);
        });
    }

    [Fact]
    public void A_price_effect_and_a_rebound_are_recovered()
    {
        ResponseModel model = Train(60, i => Outcome(Ask(i, price: 0.2 + (i % 5 * 0.2)), terms => 0.3 * terms.PriceGbpKwh));
        foreach (double price in new[] { 0.2, 1 })
        {
            ResponseCase asked = Ask(70, price: price);
            (Series median, HalfHourRange window) = (model.Predict(asked, [0.5], Calendar)[0], asked.Terms.Window);
            Assert.Equal(-0.3 * price, median[window.Start + 1] / asked.BaselineKwh[window.Start + 1], 0.025);
            Assert.Equal(0.15 * price, median[window.End] / asked.BaselineKwh[window.End], 0.04);
            Assert.Equal(0, median[window.Start - 20] / asked.BaselineKwh[window.Start - 20], 0.01);
        }
    }

    [Fact]
    public void A_higher_price_never_gives_a_smaller_response()
    {
        ResponseModel model = Train(12, i => Outcome(Ask(i, price: 0.2 + (i % 5 * 0.2)), terms => 0.2 - (0.1 * terms.PriceGbpKwh)));
        double[] changes = [.. Enumerable.Range(1, 10).Select(step => Inside(model, Ask(20, price: step / 10.0))[1])];
        Assert.Equal(changes.OrderDescending(), changes);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    [InlineData(2_000_000)]
    public void The_band_holds_for_sizes_between_and_beyond_those_learnt_from(int homes)
    {
        ResponseModel model = Train(90, i => Outcome(Ask(i, homes: (i % 3) switch { 0 => 10, 1 => 1000, _ => 100_000 }), _ => 0.1));
        Assert.InRange(Coverage(model, Enumerable.Range(100, 60).Select(i => Outcome(Ask(i, homes: homes), _ => 0.1))), 0.84, 0.96);
    }

    [Fact]
    public void One_event_gives_its_sign_and_a_band_that_allows_for_others_to_differ()
    {
        ResponseModel model = Train(1, i => Outcome(Ask(i), _ => 0.2));
        Assert.True(Inside(model, Ask(9))[1] < 0);
        Assert.InRange(Coverage(model, Enumerable.Range(1, 40).Select(i => Outcome(Ask(i), _ => 0.1 + (0.05 * (i % 5))))), 0.88, 1);
    }

    [Fact]
    public void Levels_never_cross_or_depend_on_each_other_whatever_the_baseline_and_a_stored_model_is_the_same()
    {
        var random = new Random(1);
        ResponseSample Odd(int i)
        {
            ResponseSample sample = Outcome(Ask(i, i % 2 == 0 ? Direction.Up : Direction.Down), _ => 0.1);
            Series baseline = sample.Case.BaselineKwh.Map(kwh => random.Next(8) switch { 0 => double.NaN, 1 => 0, 2 => -kwh, _ => kwh } * Math.Sign(i % 7));
            return sample with { Case = sample.Case with { BaselineKwh = baseline, TemperatureC = i % 5 == 0 ? Series.Empty : Temperature } };
        }

        ResponseSample[] samples = [.. Enumerable.Range(0, 20).Select(Odd)];
        ResponseModel model = Train(20, i => samples[i]);
        byte[] block = BlockEncoding.Encode(1, model.Write);
        ResponseModel stored = BlockEncoding.Decode(block, 1, (reader, _) => ResponseModel.Read(reader));
        Assert.Equal(block, BlockEncoding.Encode(1, Train(20, i => samples[i]).Write));
        Assert.Equal(model.RangeOf(Direction.Up), stored.RangeOf(Direction.Up));

        double[] levels = [1e-9, 0.003, .. ResponseModel.Ventiles, 0.997];
        foreach (ResponseCase asked in Enumerable.Range(20, 20).Select(i => Odd(i).Case))
        {
            Series[] quantiles = model.Predict(asked, levels, Calendar);
            Assert.True(quantiles[1].SameAs(stored.Predict(asked, [0.003], Calendar)[0]));
            Assert.All(asked.BaselineKwh.Range.Times, time => Assert.True(double.IsNaN(asked.BaselineKwh[time])
                ? quantiles.All(level => double.IsNaN(level[time]))
                : quantiles.Zip(quantiles.Skip(1)).All(pair => pair.First[time] <= pair.Second[time])));
        }
    }

    [Fact]
    public void Homes_that_respond_with_no_noise_at_all_are_learnt_from()
    {
        static ResponseSample Exactly(ResponseCase asked, double share) =>
            new(asked, Series.From(asked.BaselineKwh.Range, time => asked.BaselineKwh[time] * (asked.Terms.Window.Contains(time) ? share : 1)));
        Assert.Equal(-0.2, Inside(Train(10, i => Exactly(Ask(i), 0.8)), Ask(30))[1], 0.01);
        Assert.Equal(0, Inside(Train(3, i => Exactly(Ask(i), 1)), Ask(30))[1]);
    }

    [Fact]
    public void Terms_outside_the_range_are_named_and_nothing_is_learnt_from_nothing()
    {
        ResponseModel model = Train(5, i => Outcome(Ask(i, price: 0.2 * (i + 1)), _ => 0.1));
        EventTerms terms = Ask(9).Terms;
        Assert.Equal(new TrainedRange(5, 0.2, 1, 24, 24, 2, 2), model.RangeOf(Direction.Down));
        Assert.Null(model.Refusal(terms));
        Assert.Equal("a price of 3 pounds a kWh is outside the range of the turn-down events learnt from, 0.2 to 1 pounds a kWh", model.Refusal(terms with { PriceGbpKwh = 3 }));
        Assert.Matches("notice of 1 hours.*24 to 24.*duration of 0.5 hours.*2 to 2", model.Refusal(terms with { NoticeHours = 1, Window = HalfHourRange.Of(terms.Window.Start, 1) }));
        Assert.Contains("no turn-up events", model.Refusal(terms with { Direction = Direction.Up }));
        Assert.Null(ResponseModel.Train([], Calendar));
        Assert.Null(ResponseModel.Train([new(Ask(1), Series.Empty), Outcome(Ask(2), _ => 0.1) with { OtherEvents = Series.Constant(Year, 1) }], Calendar));
    }

    private static ResponseModel Train(int count, Func<int, ResponseSample> sample) => ResponseModel.Train([.. Enumerable.Range(0, count).Select(sample)], Calendar)!;

    /// <summary>Two hours on the numbered event's own day.</summary>
    private static ResponseCase Ask(int number, Direction direction = Direction.Down, double price = 0.5, int homes = 1000)
    {
        var terms = new EventTerms(HalfHourRange.Of(Year.Start.PlusDays(2 * number) + 34, 4), direction, price, 24);
        return new ResponseCase(terms, Series.From(ResponseCase.RangeOf(terms, Calendar), time => homes * (0.25 - (0.05 * double.SinPi(time.OfUtcDay / 24.0)))), Temperature, homes);
    }

    /// <summary>Half of the response comes back in the half-hour after.</summary>
    private static ResponseSample Outcome(ResponseCase asked, Func<EventTerms, double> share)
    {
        (HalfHourRange window, double change) = (asked.Terms.Window, (int)asked.Terms.Direction * share(asked.Terms));
        var noise = new Normal(0, Math.Sqrt((0.03 * 0.03) + (0.5 / asked.Homes)), new Random(window.Start.UtcDay * 7919));
        return new(asked, Series.From(asked.BaselineKwh.Range, time => asked.BaselineKwh[time] * (1 + noise.Sample() + (window.Contains(time) ? change : time == window.End ? -change / 2 : 0))));
    }

    /// <summary>The band at the event's start, as shares of the baseline.</summary>
    private static double[] Inside(ResponseModel model, ResponseCase asked) =>
        [.. model.Predict(asked, Band, Calendar).Select(level => level[asked.Terms.Window.Start] / asked.BaselineKwh[asked.Terms.Window.Start])];

    private static double Coverage(ResponseModel model, IEnumerable<ResponseSample> samples) => samples.Average(sample =>
    {
        Series[] band = model.Predict(sample.Case, Band, Calendar);
        return sample.Case.Terms.Window.Times.Average(time => sample.ChangeAt(time) >= band[0][time] && sample.ChangeAt(time) <= band[2][time] ? 1 : 0);
    });
}
