using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>The pictures of a <see cref="NeedReport"/>.</summary>
internal static class NeedCharts
{
    private static readonly string[] Colours = [Chart.Blue, Chart.Orange, Chart.Green, Chart.Purple, Chart.Sky, Chart.Ink];
    private static readonly double[] Percents = [.. Enumerable.Range(0, 101).Select(percent => (double)percent)];

    public static string Words(string view) => view.Replace('_', ' ').Replace("evs", "EVs");

    public static Chart Distribution(Metric metric, IEnumerable<ScenarioResult> scenarios) => new(
        metric.Label(), metric.Label(), "Days under, %", [.. scenarios.Select((one, i) => new ChartCurve(one.Name, Colour(i), one.Find(metric)!.Percentiles!, Percents))]);

    /// <summary>Each season's density, mirrored about its own line, with a mark at its median.</summary>
    public static Chart Violins(Metric metric, ScenarioResult scenario)
    {
        (string Season, double[] Values)[] seasons = [.. scenario.Metrics.Where(row => row.Metric == metric.Name() && row.Percentiles is not null && row.Group != MetricSummary.All).Select(row => (row.Group, row.Percentiles!))];
        IEnumerable<ChartCurve> Violin(double[] values, int at)
        {
            double width = Math.Max(1e-9, (values[95] - values[5]) / 12);
            double[] heights = [.. Enumerable.Range(0, 41).Select(i => double.Lerp(values[0], values[100], i / 40.0))];
            double[] density = [.. heights.Select(height => values.Sum(value => Math.Exp(-0.5 * Math.Pow((height - value) / width, 2))))];
            double[] half = [.. density.Select(value => 0.005 + (0.42 * value / density.Max()))];
            double[] x = [.. half.Select(side => at - side), .. half.Reverse().Select(side => at + side)], y = [.. heights, .. heights.Reverse()];
            return [new ChartCurve("", Chart.Sky, x, y, [.. y.Select(_ => heights[0])]), new ChartCurve(at == 0 ? "median" : "", Chart.Ink, [at - 0.2, at + 0.2], [values[50], values[50]])];
        }

        return new Chart($"{metric.Label()}, by season", "", metric.Label(), [.. seasons.SelectMany((season, at) => Violin(season.Values, at))])
        {
            XTicks = [.. seasons.Select((season, at) => ((double)at, season.Season))],
            FromZero = true,
        };
    }

    public static Chart Profile(NeedProfile profile, int cutOff)
    {
        double[] hours = [.. profile.Mean.Select((_, i) => (i + 0.5) / 2)];
        return new Chart($"Through the day: {Words(profile.View)}", "Local time", "Need, MW (up is positive)",
            [new("1% to 99%", Chart.Pale, hours, profile.Q99, profile.Q01), new("10% to 90%", Chart.Sky, hours, profile.Q90, profile.Q10), new("mean", Chart.Ink, hours, profile.Mean)])
        {
            XTicks = [.. Enumerable.Range(1, 7).Select(i => (3.0 * i, NeedReport.Clock(cutOff + (6 * i))))],
        };
    }

    /// <summary>Each pathway's line starts from today.</summary>
    public static Chart YearOnYear(Metric metric, string figure, Func<MetricSummary, double?> valueOf, ScenarioResult[] scenarios) => new($"{metric.Label()}: {figure}", "Year", metric.Label(),
        [.. scenarios[..^1].GroupBy(one => one.Pathway).Select(pathway => (pathway.Key, Years: pathway.Append(scenarios[^1]).OrderBy(one => one.Year).ToArray()))
            .Select((line, i) => new ChartCurve(line.Key, Colour(i), [.. line.Years.Select(one => (double)one.Year)], [.. line.Years.Select(one => valueOf(one.Find(metric)!) ?? double.NaN)]))])
    {
        XTicks = [.. Enumerable.Range(1970, 231).Where(year => year % (scenarios.Max(one => one.Year) - scenarios.Min(one => one.Year) > 14 ? 5 : 2) == 0).Select(year => ((double)year, $"{year}"))],
        FromZero = true,
    };

    public static Chart Reliability(PartScore[] scores)
    {
        double[] levels = [.. QuantileTable.Levels.Select(level => 100 * level)];
        return new Chart("Reliability", "Quantile, %", "Observations under it, %",
            [new("ideal", "#9aa5b1", [0, 100], [0, 100]), .. scores.Select((score, i) => new ChartCurve(Words(score.Part.Name()), Colour(i), levels, [.. score.Below.Select(share => 100 * share)]))]);
    }

    public static Chart Sharpness(string title, string unit, PartScore[] scores, Func<PartScore, bool> shown) => new(title, "Central interval, %", unit,
        [.. scores.Index().Where(one => shown(one.Item)).Select(one => new ChartCurve(
            Words(one.Item.Part.Name()), Colour(one.Index), [.. one.Item.Widths.Select((_, level) => 100 - (200 * QuantileTable.Levels[level]))], one.Item.Widths))])
    {
        FromZero = true,
    };

    private static string Colour(int index) => Colours[index % Colours.Length];
}
