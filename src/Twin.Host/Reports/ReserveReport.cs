using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>One run as a page: its table, its contingency reserve, a waterfall for each half-hour, and how such runs have fared.</summary>
/// <param name="lead">The lead time that is explained and scored.</param>
internal sealed class ReserveReport(ReserveRun run, LocalCalendar calendar, int lead, double level)
{
    private static readonly ReserveSide[] Sides = [ReserveSide.Positive, ReserveSide.Negative];
    private static readonly (int Lead, string Colour)[] Plotted = [(4, Chart.Ink), (6, Chart.Sky), (12, Chart.Green), (18, Chart.Purple), (24, Chart.Orange)];

    /// <summary>The lead times that a report draws, which its run should have.</summary>
    public static IEnumerable<int> Leads => Plotted.Select(line => line.Lead);

    private int Decimals => Math.Abs(run.At(lead).Positive.Constant(level) - run.At(lead).Negative.Constant(level)) switch { >= 100 => 0, >= 1 => 2, _ => 4 };

    public static string Coverage(ReserveRun run) => run.IsLocal ? "It covers the errors of the twin's own forecasts of the node's net flow."
        : $"It covers these errors: {string.Join(", ", run.UsedParts())}.{(run.AbsentParts() is [_, ..] absent ? $" There was no data for these, so it does not cover them: {string.Join(", ", absent)}." : "")}".Replace('-', ' ')
            .Replace("response", "response (only up to 4 hours)");

    public void Write(TextWriter output, string subject, IReadOnlyList<ReserveScore> scores, IEnumerable<string> notes) => HtmlReport.Write(output, $"Reserve for {subject}", report =>
    {
        report.Paragraph($"From {Dated(run.Range.Start)} to {Dated(run.Range.End)}, {calendar.Zone.Id} time, from what was known at {Dated(run.Issued)}. "
            + $"Positive reserve is the {level * 100:0.##}% quantile of the total error, and negative reserve the {100 - (level * 100):0.##}% quantile. The error is positive when the system is short.");
        report.Paragraph(Coverage(run));
        Array.ForEach([.. run.Notes(level), .. notes], report.Paragraph);
        report.Charts([
            .. Sides.Select(side => ByTime($"{side} reserve at {lead} hours", [("dynamic", Chart.Blue, time => run.At(lead).On(side).At(time, level)), ("constant", Chart.Orange, _ => run.At(lead).On(side).Constant(level))])),
            .. Sides.Select(side => ByTime($"{side} contingency reserve, beyond that at 4 hours", [.. Plotted.Select(line => ($"{line.Lead} h", line.Colour, (Func<HalfHour, double>)(time => run.Contingency(line.Lead, side, time, level))))]))]);
        WriteScores(report, scores);
        int[] leads = [.. Leads.Append(lead).Distinct().Order()];
        report.Heading("Reserve by lead time, MW");
        report.Table(
            ["Start", .. Sides.SelectMany(side => leads.Select(hours => $"{side}, {hours} h"))],
            run.Range.Times.Select(time => (ReportCell[])[new(Clock(time), Anchor: $"t{time.Index}"), .. Sides.SelectMany(side => leads.Select(hours => ReportCell.Of(run.At(hours).On(side).At(time, level), Decimals)))]));
        report.Heading($"Why, at a lead time of {lead} hours");
        report.Paragraph("The base value is the model's usual 90% quantile. Each feature's line is its SHAP value, and the tail calibration stretches the base value to the risk level.");
        foreach (HalfHour time in run.Range.Times)
        {
            report.Section(Dated(time), $"t{time.Index}", open: time == run.Range.Start, () => report.Waterfalls(Sides.Select(side => new Waterfall(
                $"{side} reserve, MW", run.At(lead).On(side).Explain(time, level).ConvertAll(line => (double.IsNaN(line.Value) ? line.Label : $"{line.Label}: {Shown(line.Value)}", line.Mw)), "Recommendation", Decimals))));
        }
    });

    private static string Shown(double value) => value.ToString(Math.Abs(value) >= 100 ? "N0" : "0.###", null);

    private void WriteScores(HtmlReport report, IReadOnlyList<ReserveScore> scores)
    {
        void Table(IEnumerable<ReserveScore> some) => report.Table(
            ["Side", "Days", "Method", "Half-hours", "Quantile loss", "Mean held, MW", "Exceeded, %", "Events", "Events a year", "Mean shortfall, MW", "Largest shortfall, MW"],
            some.Select(score => (ReportCell[])[
                score.Side, score.Group, score.Method.Replace('-', ' '), ReportCell.Of(score.HalfHours, 0), ReportCell.Of(score.QuantileLoss, Decimals + 1), ReportCell.Of(score.MeanHeldMw, Decimals), ReportCell.Of(100 * score.Exceeded, 2),
                ReportCell.Of(score.Events, 0), ReportCell.Of(score.EventsPerYear, 0), ReportCell.Of(score.MeanShortfallMw, Decimals), ReportCell.Of(score.LargestShortfallMw, Decimals)]));
        if (scores.Count > 0)
        {
            report.Heading($"How it has fared at {lead} hours");
            report.Paragraph("An event is an unbroken run of half-hours in which the reserve was exceeded. Short notice is the dynamic reserve corrected by the latest error at gate closure, an hour before.");
            Table(scores.Where(score => score.Group == ReserveEvaluation.Whole));
            report.Section("By season and weekday", "groups", open: false, () => Table(scores.Where(score => score.Group != ReserveEvaluation.Whole)));
        }
    }

    private Chart ByTime(string title, (string Label, string Colour, Func<HalfHour, double> Mw)[] lines) =>
        new(title, "Local time", "MW", [.. lines.Select(line => new ChartCurve(line.Label, line.Colour, [.. run.Range.Times.Select(time => (double)time.Index)], [.. run.Range.Times.Select(line.Mw)]))])
        {
            XTicks = [.. run.Range.Times.Where(time => calendar.ToLocal(time).OfDay % 6 == 0).Select(time => ((double)time.Index, Clock(time)))],
            FromZero = true,
        };

    private string Clock(HalfHour time) => NeedReport.Clock(calendar.ToLocal(time).OfDay);

    private string Dated(HalfHour time) => $"{Clock(time)} on {calendar.ToLocal(time).Date:ddd d MMM yyyy}";
}
