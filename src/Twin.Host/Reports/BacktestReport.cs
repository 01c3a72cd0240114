using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>Gathers a backtest's scores as it runs, and writes them as a page.</summary>
internal sealed class BacktestReport(string name, Case source, DateOnly first, DateOnly last)
{
    private const int DayAhead = 1, DaysShown = 14, MostNodesInDetail = 200;

    private static readonly string[] ScoreHeadings = ["MAPE %", "MAPE* %", "RMSE MW", "Bias MW", "Pinball MW", "In 90% band %", "Peak error MW", "Half-hours"];
    private static readonly (string Name, string Colour)[] Styles =
        [("Best", Chart.Blue), ("Optimised", Chart.Green), ("Original", Chart.Orange), ("Best on the single run", Chart.Sky), ("Best on the ensemble", Chart.Purple)];

    private readonly BacktestScores scores = new(source, first, last);
    private readonly Dictionary<string, List<Series[]>> lastDays = [];

    public void Enter(IssuedForecast issued)
    {
        scores.Enter(issued);
        if (issued.Forecast.Issued > HalfHour.StartOf(last).PlusDays(-DaysShown))
        {
            ForecastCurves best = issued.Forecast[ForecastModel.Best];
            var day = HalfHourRange.Of(issued.Forecast.Issued.PlusDays(DayAhead), HalfHour.PerDay);
            lastDays[issued.Node.Id] = [.. lastDays.GetValueOrDefault(issued.Node.Id, []), [Series.From(day, best.NetAt), best.Bands[1].Slice(day), best.Bands[7].Slice(day)]];
        }
    }

    public void Write(TextWriter output) => HtmlReport.Write(output, $"Backtest of {name}", report =>
    {
        Scorecard[] league = [.. scores.Cards.OrderByDescending(card => card.Total(ScoredForecast.Best, DayAhead).MapeStar(card.Node)).ThenBy(card => card.Node.Id, StringComparer.Ordinal)];
        report.Paragraph($"Forecasts were issued at 00:00 UTC each day from {first:O} to {last:O}, from only what was known then. They are scored against the readings as they were sent, "
            + "faults included, or against their sum at a node without a meter. D is the local day of the issue; a run reaches D+10 only where the local day starts before the UTC one.");
        report.Paragraph(source.Weather.Count == 0 ? "The case has no weather."
            : source.Weather.Any(run => run.Issued is null) ? "Observed weather stands in for a perfect forecast, so live errors will be larger, and will grow faster with the horizon."
            : "The weather is as it was forecast.");
        if (league.Length == 0)
        {
            report.Paragraph("No node has readings in the days that were forecast, so nothing is scored.");
            return;
        }

        report.Heading($"The mean of {league.Length} {(league.Length == 1 ? "node" : "nodes")}");
        report.Charts(HorizonCharts(league));
        report.Heading("The best forecast at D+1, worst node first");
        report.Paragraph("MAPE leaves out flows up to 0.5 MW. MAPE* is the mean error against the peak, or against a generator's capacity. Peak error is the mean miss of each day's largest flow.");
        report.Table(["Node", "Kind", .. ScoreHeadings], league.Select((card, rank) => (ReportCell[])
            [new(card.Node.Name, Anchor: rank < MostNodesInDetail ? $"node-{rank}" : null), card.Node.Kind.Name(), .. Cells(card.Node, card.Total(ScoredForecast.Best, DayAhead))]));
        report.Heading(league.Length > MostNodesInDetail ? $"The worst {MostNodesInDetail} nodes" : "Each node");
        foreach ((int rank, Scorecard card) in league.Take(MostNodesInDetail).Index())
        {
            report.Section(card.Node.Name, $"node-{rank}", open: rank == 0, () => WriteNode(report, card));
        }
    });

    private static ReportCell[] Cells(Node node, ErrorTally tally) =>
    [
        ReportCell.Of(tally.Mape, 1), ReportCell.Of(tally.MapeStar(node), 2), ReportCell.Of(tally.RmseMw, 3), ReportCell.Of(tally.BiasMw, 3),
        ReportCell.Of(tally.PinballMw, 3), ReportCell.Of(100 * tally.Coverage, 1), ReportCell.Of(tally.PeakErrorMw, 3), ReportCell.Of(tally.Count, 0),
    ];

    /// <summary>The best forecast is drawn last, on top. One that was never scored is left out.</summary>
    private static ChartCurve[] Curves(Func<ScoredForecast, IEnumerable<(double X, double Y)>> pointsOf) => [..
        from forecast in DayScores.Forecasts.Reverse()
        let points = pointsOf(forecast).ToArray()
        where points.Any(point => double.IsFinite(point.Y))
        select new ChartCurve(Styles[(int)forecast].Name, Styles[(int)forecast].Colour, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)])];

    /// <summary>Over the horizons that have whole days, since part of a day would compare night with day.</summary>
    private static Chart[] HorizonCharts(Scorecard[] cards)
    {
        Chart Of(string title, string unit, Func<Node, ErrorTally, double> score) => new(title, "Horizon", unit, Curves(forecast => Enumerable.Range(0, DayScores.Horizons - 1).Select(horizon => (
            (double)horizon,
            cards.Select(card => card.Total(forecast, horizon) is { PeakDays: > 0 } tally ? score(card.Node, tally) : double.NaN).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()))))
        {
            XTicks = [.. Enumerable.Range(0, DayScores.Horizons).Select(horizon => ((double)horizon, HorizonName(horizon)))],
        };
        return [Of("Error by horizon", "MAPE* %", (node, tally) => tally.MapeStar(node)) with { FromZero = true }, Of("Share inside the 90% band", "%", (_, tally) => 100 * tally.Coverage)];
    }

    private static string HorizonName(int horizon) => horizon == 0 ? "D" : $"D+{horizon}";

    private static (double At, string Text)[] DateTicks(DateOnly[] dates, Func<DateOnly, double> at, string format) =>
        [.. dates.Where((_, i) => i % (1 + (dates.Length / 8)) == 0).Select(date => (at(date), date.ToString(format, null)))];

    private void WriteNode(HtmlReport report, Scorecard card)
    {
        Node node = card.Node;
        if (lastDays.GetValueOrDefault(node.Id) is { } days)
        {
            var range = new HalfHourRange(days[0][0].Start, days[^1][0].Range.End);
            double[] Values(IEnumerable<Series> parts) => Series.Layered(range, parts).Map(mw => node.IsGenerator ? -mw : mw).Values.ToArray();
            double[] times = [.. range.Times.Select(time => (double)time.Index)];
            ChartCurve[] curves =
            [
                new("90% band", Chart.Pale, times, Values(days.Select(day => day[2])), Values(days.Select(day => day[1]))),
                new("Best, 24 to 48 hours ahead", Chart.Blue, times, Values(days.Select(day => day[0]))),
                new("Measured", Chart.Ink, times, Values([scores.OutturnOf(node)])),
            ];
            report.Charts(new Chart("The last days", $"Local day ({source.Calendar.Zone.Id})", node.IsGenerator ? "Export, MW" : "Net flow, MW", curves)
            {
                IsWide = true,
                XTicks = DateTicks([.. source.Calendar.Dates(range)], date => source.Calendar.Day(date).Start.Index, "ddd d MMM"),
            });
        }

        Chart Rolling(string title, string unit, Func<ErrorTally, double> score) =>
            new(title, "Local day", unit, Curves(forecast => card.Daily(forecast, DayAhead).Select(day => ((double)day.Date.DayNumber, score(day.Week)))))
            {
                FromZero = true,
                XTicks = DateTicks([.. card.Days.Select(day => day.Date)], date => date.DayNumber, "d MMM yy"),
            };
        report.Charts([Rolling("MAPE* at D+1, rolling over 7 days", "MAPE* %", week => week.MapeStar(node)), Rolling("RMSE at D+1, rolling over 7 days", "MW", week => week.RmseMw), .. HorizonCharts([card])]);
        report.Table(["Forecast", "Horizon", .. ScoreHeadings],
            from forecast in DayScores.Forecasts
            from horizon in Enumerable.Range(0, DayScores.Horizons)
            let tally = card.Total(forecast, horizon)
            where tally.Count > 0
            select (ReportCell[])[Styles[(int)forecast].Name, HorizonName(horizon), .. Cells(node, tally)]);
    }
}
