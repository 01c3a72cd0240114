using System.Diagnostics;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Scores the response model on real price events, and times training, a forecast and the copula.</summary>
internal static class ResponseBenchmark
{
    private static readonly RealCase Trial = new("london-response", new(2013, 9, 1), new(2013, 12, 31));

    public static bool Run()
    {
        if (!RealCase.IsPresent())
        {
            return true;
        }

        Case source = CaseReader.Read(Trial.Folder);
        ResponseSample[] samples = ResponseBacktest.Samples(source, source.Flex.Events[0].Portfolio);
        var backtest = new ResponseBacktest(samples, source.Calendar, source.Calendar.Day(Trial.From).Start);
        bool met = true;
        foreach (Direction direction in Enum.GetValues<Direction>())
        {
            (double forecast, double actual) = backtest.Change(direction);
            Console.WriteLine($"turn {EnumNames.Of(direction)}, learnt from {backtest.Model.RangeOf(direction)?.Events} events: forecast {forecast:+0.0%;-0.0%}, actual {actual:+0.0%;-0.0%}");
            met &= Math.Sign(forecast) == (int)direction;
        }

        foreach ((string name, ResponseScores scores) in new[] { ("inside events", backtest.InsideEvents), ("whole days", backtest.WholeDays) })
        {
            Console.WriteLine(
                $"{name}, {scores.HalfHours:N0} half-hours: pinball {scores.Pinball:F4}, against {scores.NoResponsePinball:F4} for no response with a band "
                + $"and {scores.ZeroPinball:F4} without; the 90% band covers {scores.Coverage:P1}");
            met &= scores.Pinball < scores.NoResponsePinball && scores.Coverage is >= 0.85 and <= 0.95;
        }

        Time(samples, backtest.Model, source.Calendar);
        return met;
    }

    private static void Time(ResponseSample[] samples, ResponseModel model, LocalCalendar calendar)
    {
        ResponseSample[] many = [.. Enumerable.Range(0, 1000).Select(i => samples[i % samples.Length])];
        ResponseCase twoDays = samples.First(sample => sample.Case.BaselineKwh.Length == 2 * HalfHour.PerDay).Case;
        Series[] part = model.Predict(twoDays, ResponseModel.Ventiles, calendar);
        double Copula(int parts, int runs) => Ms(runs, () => GaussianCopula.Sum([.. Enumerable.Repeat(part, parts)], ResponseModel.Ventiles, ResponseModel.Ventiles, 0.5));
        Console.WriteLine($"training on {many.Length:N0} samples: {Ms(3, () => ResponseModel.Train(many, calendar)):F0} ms");
        Console.WriteLine($"ventiles for two days: {Ms(10_001, () => model.Predict(twoDays, ResponseModel.Ventiles, calendar)):F3} ms");
        Console.WriteLine($"their copula: {Copula(10, 101):F1} ms for 10 parts, {Copula(500, 5):F0} ms for 500");
    }

    /// <summary>The median of the runs.</summary>
    private static double Ms(int runs, Action run) => Sample.RoughMedian([.. Enumerable.Range(0, runs).Select(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    })]);
}
