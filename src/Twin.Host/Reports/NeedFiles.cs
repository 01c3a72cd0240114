using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>What <c>twin need</c> writes. The summary and the days are the headline scenario's.</summary>
internal static class NeedFiles
{
    public const string Report = "report.html";

    public static void Write(string folder, NeedResult result, NeedTally days)
    {
        OutputFile.Write(Path.Combine(folder, "summary.csv"), text => Summary(new CsvWriter(text), result.Scenarios[0]));
        OutputFile.Write(Path.Combine(folder, "daily.csv"), text => Daily(new CsvWriter(text), days));
        OutputFile.Write(Path.Combine(folder, "metrics.csv"), text => CsvReplies.Write(text, NeedRow.Of(result)));
        OutputFile.Write(Path.Combine(folder, "scenarios.csv"), text => Scenarios(new CsvWriter(text), result.Scenarios));
        OutputFile.Write(Path.Combine(folder, Report), text => NeedReport.Write(text, result, simulated: false));
    }

    private static void Summary(CsvWriter csv, ScenarioResult scenario)
    {
        csv.Header("metric", "q05", "q50", "q95", "one_day_per_year", "one_in_20_years");
        foreach (MetricSummary row in DayMetrics.All.Where(metric => !metric.IsProportion()).Select(metric => scenario.Find(metric)!))
        {
            Row(csv.Text(row.Metric), row.Q05, row.Q50, row.Q95, row.OneDayPerYear?.Value, row.OneIn20Years?.Value);
        }
    }

    private static void Daily(CsvWriter csv, NeedTally days)
    {
        csv.Header(["date", "season", "observed_year", "weather_year", .. DayMetrics.All.Select(metric => metric.Name())]);
        foreach (int row in Enumerable.Range(0, days.Rows).Where(row => days.Needs[0][row] is not null))
        {
            Row(csv.Text($"{days.DayOf(row).Date:O}").Text(days.DayOf(row).Season), [days.RunOf(row)?.Observed ?? days.YearOf(row), days.YearOf(row), .. days.Metrics[0].Select(metric => metric[row])]);
        }
    }

    private static void Scenarios(CsvWriter csv, ScenarioResult[] scenarios)
    {
        NeedPart[] parts = Enum.GetValues<NeedPart>();
        csv.Header(["pathway", "year", "days", "dropped_days", .. parts.Select(part => $"{part.Name()}_{(part >= NeedPart.HeatPumps ? "gwh" : "mw")}"), "battery_share", "battery_whole_days", "link_use"]);
        foreach (ScenarioResult one in scenarios)
        {
            Row(csv.Text(one.Pathway), [one.Year, one.Days, one.Dropped, .. parts.Select(part => one.Sizes.GetValueOrDefault(part.Name())), one.Covers.FirstOrDefault()?.Share, one.Covers.FirstOrDefault()?.WholeDays, one.LinkUse]);
        }
    }

    private static void Row(CsvWriter csv, params IEnumerable<double?> numbers) => numbers.Aggregate(csv, (row, number) => row.Number(number ?? double.NaN)).EndRow();
}
