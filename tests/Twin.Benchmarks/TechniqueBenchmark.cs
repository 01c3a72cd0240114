using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Shows what each technique of the best forecast earns on the real cases.</summary>
internal static class TechniqueBenchmark
{
    private const int NewNodeDays = 7;

    /// <summary>Adds the techniques one at a time. Borrowing does nothing for nodes with years of history.</summary>
    public static bool Run(string[] cases) => RealCase.RunEach(cases, real =>
    {
        Case source = CaseReader.Read(real.Folder);
        Techniques used = Techniques.None;
        foreach (Techniques added in Enum.GetValues<Techniques>().Except([Techniques.Borrowing, Techniques.All]))
        {
            Console.WriteLine($"{real.Name,-12}{added,-16}{real.Backtest(source, used |= added, [ForecastModel.Best])[0]}");
        }

        return true;
    });

    /// <summary>Cuts the history of every fourth zone of gefcom2012, in each season, and scores their first week of day-ahead forecasts.</summary>
    public static bool RunNewNodes() => RealCase.RunEach(["gefcom2012"], real =>
    {
        Case whole = CaseReader.Read(real.Folder);
        HashSet<string> young = [.. whole.Readings.Keys.Order(StringComparer.Ordinal).Where((_, i) => i % 4 == 0)];
        IEnumerable<Scorecard> FirstWeek(DateOnly first, int days, Techniques techniques)
        {
            var kept = new HalfHourRange(HalfHour.StartOf(first).PlusDays(-days), HalfHour.Supported.End);
            Case cut = whole with { Readings = whole.Readings.ToDictionary(node => node.Key, node => young.Contains(node.Key) ? node.Value.Within(kept) : node.Value) };
            var scores = new BacktestScores(cut, first, first.AddDays(NewNodeDays - 1));
            Backtest.Run(cut, first, first.AddDays(NewNodeDays - 1), CancellationToken.None, techniques & ~Techniques.Boosting).SelectMany(day => day).ToList().ForEach(scores.Enter);
            return scores.Cards.Where(card => young.Contains(card.Node.Id));
        }

        foreach ((int days, Techniques techniques) in from days in (int[])[1, 14] from used in (Techniques[])[Techniques.All & ~Techniques.Borrowing, Techniques.All] select (days, used))
        {
            (Node Node, ErrorTally Tally)[] weeks = [.. Enumerable.Range(0, 4)
                .SelectMany(season => FirstWeek(real.From.AddMonths(3 * season), days, techniques)).Select(card => (card.Node, card.Total(ScoredForecast.Best, 1)))];
            Console.WriteLine($"{days,2} days of history, {(techniques == Techniques.All ? "borrowing" : "alone"),-10} MAPE* {weeks.Average(week => week.Tally.MapeStar(week.Node)):F2}%, covered {weeks.Average(week => week.Tally.Coverage):P1}");
        }

        return true;
    });
}
