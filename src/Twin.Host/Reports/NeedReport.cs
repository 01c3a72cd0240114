using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>A study of flexibility need as one HTML file.</summary>
internal static class NeedReport
{
    private static readonly Metric[] Compared = [Metric.PeakUp, Metric.PeakDown, Metric.EnergyUp, Metric.RampUp30Min];

    public static string Clock(int halfHourOfDay) => $"{halfHourOfDay / 2 % 24:00}:{halfHourOfDay % 2 * 30:00}";

    /// <summary>To three or more significant figures, whether the node is a feeder or the country.</summary>
    public static ReportCell Figure(double? value) => ReportCell.Of(value ?? double.NaN, Math.Abs(value ?? 0) switch { >= 100 or 0 => 0, >= 10 => 1, >= 1 => 2, >= 0.01 => 3, _ => 5 });

    public static void Write(TextWriter output, NeedResult result, bool simulated) => HtmlReport.Write(output, $"Within-day flexibility need: {result.Place}{(simulated ? " (simulated data)" : "")}", report =>
    {
        report.Paragraph($"The need is demand less wind, solar and hydro, less that day's mean. Up asks for less demand or more generation. A day starts at {Clock(result.CutOff)} local time.");
        Array.ForEach([result.Basis, .. result.Notes], report.Paragraph);
        ScenarioResult[] detailed = [.. result.Scenarios.Where(one => one.Find(Metric.PeakUp)!.Percentiles is not null)];
        if (result.Scenarios.Length > 1)
        {
            report.Heading("Scenarios compared");
            report.Table(["Scenario", .. ComparedHeadings], result.Scenarios.Select(one => (ReportCell[])[one.Name, .. ComparedCells(one, MetricSummary.Total)]));
            report.Charts(Compared.Select(metric => NeedCharts.Distribution(metric, detailed)));
            report.Heading("Year on year");
            report.Charts(Compared.Take(3).SelectMany(metric => (Chart[])
                [NeedCharts.YearOnYear(metric, "mean", row => row.Mean, result.Scenarios), NeedCharts.YearOnYear(metric, "once in 20 years", row => row.OneIn20Years?.Value, result.Scenarios)]));
        }

        foreach ((int index, ScenarioResult scenario) in detailed.Index())
        {
            report.Section(scenario.Name, $"scenario-{index}", open: index == 0, () => Scenario(report, scenario, result));
        }

        if (result.Scores.Length > 0)
        {
            Models(report, result.Scores);
        }
    });

    private static IEnumerable<string> ComparedHeadings => Compared.SelectMany(metric => (string[])[$"{metric.Label()}: median", "1 in 20 years"]);

    private static IEnumerable<ReportCell> ComparedCells(ScenarioResult scenario, string view) =>
        Compared.Select(metric => scenario.Find(metric, view)).SelectMany(row => (ReportCell[])[Figure(row?.Q50), Figure(row?.OneIn20Years?.Value)]);

    private static ReportCell WithInterval(Rare? rare) => rare?.Low is null ? Figure(rare?.Value) : new ReportCell($"{Figure(rare.Value).Text} ({Figure(rare.Low).Text} to {Figure(rare.High).Text})", IsNumber: true);

    private static void Scenario(HtmlReport report, ScenarioResult scenario, NeedResult result)
    {
        string Size(KeyValuePair<string, double> size) => $"{NeedCharts.Words(size.Key)} {Figure(size.Value).Text} {(size.Key == NeedPart.Demand.Name() ? "MW at peak" : size.Key == NeedPart.Evs.Name() || size.Key == NeedPart.HeatPumps.Name() ? "GWh a year more" : "MW")}";
        report.Paragraph($"{scenario.Days:N0} days, and {scenario.Dropped:N0} incomplete ones dropped. Sizes: {string.Join("; ", scenario.Sizes.Select(Size))}.");
        Array.ForEach(scenario.Covers, cover => report.Paragraph($"{cover.By} would cover {cover.Share:0.0%} of the need's energy, and all of it on {cover.WholeDays:0.0%} of days."));
        if (scenario.LinkUse is { } use)
        {
            report.Paragraph($"The link flows in {use:0.0%} of half-hours.");
        }

        report.Table(
            ["Each day", "5%", "Median", "95%", "One day a year (90% interval)", "Once in 20 years (90% interval)"],
            DayMetrics.All.Where(metric => !metric.IsProportion()).Select(metric => (Label: metric.Label(), Row: scenario.Find(metric)!))
                .Select(one => (ReportCell[])[one.Label, Figure(one.Row.Q05), Figure(one.Row.Q50), Figure(one.Row.Q95), WithInterval(one.Row.OneDayPerYear), WithInterval(one.Row.OneIn20Years)]));
        report.Table(
            ["Each half-hour", "95%", "Three hours a year (90% interval)", "Once in 20 years (90% interval)"],
            scenario.Metrics.Where(row => row.Metric is MetricSummary.HalfHourlyUp or MetricSummary.HalfHourlyDown)
                .Select(row => (ReportCell[])[row.Metric == MetricSummary.HalfHourlyUp ? "Need up, MW" : "Need down, MW", Figure(row.Q95), WithInterval(row.ThreeHoursPerYear), WithInterval(row.OneIn20Years)]));

        string[] groups = [.. scenario.Metrics.Select(row => row.Group).Distinct()], seasons = [.. groups.Where(group => !char.IsDigit(group[0]))];
        report.Table(["Share of days, %", .. seasons], DayMetrics.All.Where(metric => metric.IsProportion())
            .Select(metric => (ReportCell[])[metric.Label(), .. seasons.Select(season => ReportCell.Of(100 * scenario.Find(metric, group: season)!.Mean, 1))]));
        report.Charts([.. result.Scenarios.Length > 1 ? [] : Compared.Select(metric => NeedCharts.Distribution(metric, [scenario])), .. NeedSummariser.Headlines.Select(metric => NeedCharts.Violins(metric, scenario))]);

        report.Paragraph("Each part alone, and the sensitivities. The parts' needs partly cancel, so they do not add up to the total.");
        report.Table(["View", .. ComparedHeadings], scenario.Metrics.Select(row => row.View).Distinct().Select(view => (ReportCell[])[NeedCharts.Words(view), .. ComparedCells(scenario, view)]));
        report.Charts(scenario.Profiles.Select(profile => NeedCharts.Profile(profile, result.CutOff)));
        report.Table(
            [result.Scores.Length > 0 ? "Weather year" : "Year to September", .. Compared.Select(metric => $"{metric.Label()}: median")],
            groups.Except(seasons).Select(year => (ReportCell[])[year, .. Compared.Select(metric => Figure(scenario.Find(metric, group: year)!.Q50))]));
    }

    private static void Models(HtmlReport report, PartScore[] scores)
    {
        report.Heading("The models, out of sample");
        report.Paragraph("Each was fitted without every fourth fortnight and judged on those; solar by day only.");
        report.Table(["Part", "Largest gap from the ideal, points", "Inside the 90% interval, %", "Its mean width"], scores.Select(score =>
            (ReportCell[])[NeedCharts.Words(score.Part.Name()), ReportCell.Of(100 * score.WorstGap, 1), ReportCell.Of(100 * (score.Below[^2] - score.Below[1]), 1), Figure(score.Widths[1])]));
        Chart[] charts =
        [
            NeedCharts.Reliability(scores), NeedCharts.Sharpness("Sharpness of generation", "Mean width, load factor", scores, score => score.Part.IsGeneration()),
            NeedCharts.Sharpness("Sharpness of demand", "Mean width, MW", scores, score => !score.Part.IsGeneration()),
        ];
        report.Charts(charts.Where(chart => chart.Curves.Count > 0));
    }
}
