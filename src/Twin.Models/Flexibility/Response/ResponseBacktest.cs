namespace Twin.Models;

/// <summary>Scores over the ventiles. Each loss is a share of the mean baseline.</summary>
/// <param name="NoResponsePinball">Of a band made from the baseline's own errors outside events, as shares of it.</param>
/// <param name="ZeroPinball">Of no change at any level.</param>
/// <param name="Coverage">Of the band from 0.05 to 0.95.</param>
internal sealed record ResponseScores(int HalfHours, double Pinball, double NoResponsePinball, double ZeroPinball, double Coverage);

/// <summary>Trains the response model on one portfolio's earlier events and forecasts its later ones.</summary>
internal sealed class ResponseBacktest
{
    private readonly Point[] points;
    private readonly double[] noResponse;

    /// <param name="firstTested">Events that start before this are learnt from.</param>
    public ResponseBacktest(IReadOnlyList<ResponseSample> samples, LocalCalendar calendar, HalfHour firstTested)
    {
        ILookup<bool, ResponseSample> isTested = samples.ToLookup(sample => sample.Case.Terms.Window.Start >= firstTested);
        ResponseSample[] learnt = [.. isTested[false].Select(sample => sample with { MeteredKwh = sample.MeteredKwh.KnownBefore(firstTested) })];
        Model = ResponseModel.Train(learnt, calendar) ?? throw new InputException($"there are no events before {firstTested} to learn from");
        double[] errors = Sample.Sorted([.. learnt.SelectMany(sample =>
            sample.Case.BaselineKwh.Range.Times.Where(time => !sample.Case.Terms.Window.Contains(time)).Select(time => sample.ChangeAt(time) / sample.Case.BaselineKwh[time]))]);
        noResponse = [.. ResponseModel.Ventiles.Select(level => Sample.Quantile(errors, level))];
        points = [.. isTested[true].SelectMany(sample =>
        {
            Series[] quantiles = Model.Predict(sample.Case, ResponseModel.Ventiles, calendar);
            return quantiles[0].Range.Times.Select(time => new Point(sample.Case.Terms, time, sample.Case.BaselineKwh[time], sample.ChangeAt(time), [.. quantiles.Select(level => level[time])]));
        }).Where(point => !double.IsNaN(point.Change))];
    }

    public ResponseModel Model { get; }

    public ResponseScores InsideEvents => Score([.. points.Where(point => point.IsInside)]);

    /// <summary>Without the half-hours of other events.</summary>
    public ResponseScores WholeDays => Score(points);

    /// <summary>Each of the portfolio's events, with the day-ahead regression baselines of its units summed.</summary>
    public static ResponseSample[] Samples(Case source, string portfolio)
    {
        FlexUnit[] units = [.. source.Flex.Units.Where(unit => unit.Portfolio == portfolio && !unit.IsControl)];
        EventTerms[] events = [.. source.Flex.Events.Where(one => one.Portfolio == portfolio).Select(one => one.Terms)];
        var baselines = new CaseBaselines(source with { Flex = source.Flex with { Units = units } }, BaselineRule.Default);
        var weather = new SiteWeather(source.Weather.Where(run => run.Site == source.Network.WeatherSiteOf(portfolio)));
        FlexUnit[] outer = [.. units.Where(unit => unit.Behind is null)];
        return [.. events.Select(terms =>
        {
            HalfHourRange range = ResponseCase.RangeOf(terms, source.Calendar);
            Series baseline = Series.Layered(range, source.Calendar.Dates(range).Select(baselines.On).Select(day => Series.From(range, time => day.Sum(unit => unit.Kwh[time]))));
            return new ResponseSample(
                new ResponseCase(terms, baseline, weather.KnownAt(terms.Announced, range)[WeatherVariable.Temperature], outer.Sum(unit => unit.Count)),
                Series.From(range, time => outer.Sum(unit => source.Flex.Meters.GetValueOrDefault(unit.Id, Series.Empty)[time])),
                Series.From(range, time => events.Any(other => other != terms && other.Window.Contains(time)) ? 1 : 0));
        })];
    }

    /// <summary>Inside the tested events, as shares of their baseline: the forecast median and what happened.</summary>
    public (double Forecast, double Actual) Change(Direction direction)
    {
        Point[] inside = [.. points.Where(point => point.IsInside && point.Terms.Direction == direction)];
        double baseline = inside.Sum(point => point.Baseline);
        return (inside.Sum(point => point.Quantiles[point.Quantiles.Length / 2]) / baseline, inside.Sum(point => point.Change) / baseline);
    }

    private ResponseScores Score(Point[] some)
    {
        double Loss(Func<Point, int, double> quantile) =>
            some.Sum(point => ResponseModel.Ventiles.Select((level, i) => Sample.Pinball(point.Change, quantile(point, i), level)).Average()) / some.Sum(point => point.Baseline);
        return new ResponseScores(
            some.Length,
            Loss((point, i) => point.Quantiles[i]),
            Loss((point, i) => noResponse[i] * point.Baseline),
            Loss((_, _) => 0),
            (double)some.Count(point => point.Change >= point.Quantiles[0] && point.Change <= point.Quantiles[^1]) / some.Length);
    }

    private sealed record Point(EventTerms Terms, HalfHour Time, double Baseline, double Change, double[] Quantiles)
    {
        public bool IsInside => Terms.Window.Contains(Time);
    }
}
