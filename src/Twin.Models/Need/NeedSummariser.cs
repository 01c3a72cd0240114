namespace Twin.Models;

/// <summary>Turns a scenario's days into distributions.</summary>
internal sealed class NeedSummariser(NeedTally tally, ParallelOptions parallel)
{
    private static readonly double[] DailyChances = [1 / Extremes.DaysAYear, 1 / (20 * Extremes.DaysAYear)];
    private static readonly double[] HalfHourlyChances = [1 / Extremes.DaysAYear, 1 / (20 * Extremes.DaysAYear * HalfHour.PerDay), 3 / (24 * Extremes.DaysAYear)];

    private readonly int[] complete = [.. Enumerable.Range(0, tally.Rows).Where(row => tally.Needs[0][row] is not null)];

    private readonly MonthBootstrap bootstrap = new([.. Enumerable.Range(0, tally.Rows).Select(row => (Month: tally.DayOf(row).Date.Month, Run: tally.RunOf(row) ?? (tally.YearOf(row), 0)))
        .Select(day => ((day.Run.Observed * 12) + day.Month, day.Run.Weather == 0 ? 0 : (day.Run.Weather * 12) + day.Month))]);

    public static IReadOnlyList<Metric> Headlines { get; } = [Metric.PeakUp, Metric.PeakDown, Metric.EnergyUp, Metric.RampUp30Min, Metric.CycleBattery, Metric.Retention];

    /// <param name="inDetail">Without it there is only the total over all days and by season, with no intervals.</param>
    /// <param name="covers">The battery's name and the portfolios', where there are any.</param>
    public ScenarioResult Summarise(NeedScenario scenario, bool inDetail, (string? Battery, string? Portfolios) covers)
    {
        List<(int View, string Group, int[] Rows)> groups =
        [
            .. Enumerable.Range(0, tally.Views.Length).Select(view => (view, MetricSummary.All, complete)),
            .. complete.GroupBy(row => tally.DayOf(row).Season).OrderBy(season => NeedDay.Seasons.ToList().IndexOf(season.Key)).Select(season => (0, season.Key, season.ToArray())),
            .. complete.Where(_ => inDetail).GroupBy(tally.YearOf).OrderBy(year => year.Key).Select(year => (0, $"{year.Key}", year.ToArray())),
        ];
        int metrics = DayMetrics.All.Count;
        var rows = new MetricSummary?[groups.Count * metrics];
        Parallel.For(0, rows.Length, parallel, i => rows[i] = Daily(groups[i / metrics].View, groups[i / metrics].Group, groups[i / metrics].Rows, DayMetrics.All[i % metrics], inDetail));

        double[] energy = tally.Metrics[0][(int)Metric.EnergyUp];
        IEnumerable<Covered> Cover(string? by, double[] met) => by is null ? [] :
            [new Covered(by, complete.Sum(row => met[row]) / Math.Max(1e-9, complete.Sum(row => energy[row])), complete.Average(row => met[row] >= 0.999 * energy[row] ? 1.0 : 0))];
        return new ScenarioResult(
            scenario.Pathway,
            scenario.Year,
            complete.Length,
            tally.Rows - complete.Length,
            scenario.Sizes.Where(size => double.IsFinite(size.Value)).ToDictionary(size => size.Key.Name(), size => size.Value),
            [.. rows.OfType<MetricSummary>(), .. inDetail ? HalfHourly() : []],
            [.. Enumerable.Range(0, inDetail ? tally.Views.Length : 0).Select(Profile).OfType<NeedProfile>()],
            [.. Cover(covers.Battery, tally.BatteryMwh), .. Cover(covers.Portfolios, tally.PortfolioMwh)],
            Sample.Known(tally.LinkUse) is [_, ..] use ? use.Average() : null);
    }

    private static MetricSummary Quantiles(string view, string group, string metric, double[] sorted) =>
        new(view, group, metric, sorted.Average()) { Q05 = Sample.Quantile(sorted, 0.05), Q50 = Sample.Quantile(sorted, 0.5), Q95 = Sample.Quantile(sorted, 0.95) };

    private MetricSummary? Daily(int view, string group, int[] rows, Metric metric, bool inDetail)
    {
        double[] all = tally.Metrics[view][(int)metric];
        rows = Array.FindAll(rows, row => !double.IsNaN(all[row]));
        (double[] sorted, int[] cells) = (Array.ConvertAll(rows, row => all[row]), Array.ConvertAll(rows, row => bootstrap.CellOfDay[row]));
        if (sorted.Length == 0 || metric.IsProportion())
        {
            return sorted.Length == 0 ? null : new MetricSummary(tally.Views[view], group, metric.Name(), sorted.Average());
        }

        Array.Sort(sorted, cells);

        // Rare days are counted per year of all days, which has no meaning within one season or one year's weather.
        bool isAll = group == MetricSummary.All, bootstraps = inDetail && view == 0;
        Rare?[] rare = isAll ? Extremes.Upper(sorted, DailyChances, metric.Ceiling(), bootstraps ? bootstrap : null, bootstraps ? cells : null) : [null, null];
        return Quantiles(tally.Views[view], group, metric.Name(), sorted) with
        {
            OneDayPerYear = rare[0],
            OneIn20Years = rare[1],
            LowestDayPerYear = isAll && view == 0 ? Extremes.Lower(sorted, DailyChances[0], 0) : null,
            Percentiles = inDetail && view == 0 && Headlines.Contains(metric) && (isAll || NeedDay.Seasons.Contains(group)) ? [.. Enumerable.Range(0, 101).Select(i => Sample.Quantile(sorted, i / 100.0))] : null,
        };
    }

    private MetricSummary[] HalfHourly()
    {
        int count = complete.Sum(row => tally.Needs[0][row]!.Length), at = 0;
        (double[] sorted, int[] cells) = (new double[count], new int[count]);
        foreach (int row in complete)
        {
            foreach (float mw in tally.Needs[0][row]!)
            {
                (sorted[at], cells[at++]) = (mw, bootstrap.CellOfDay[row]);
            }
        }

        Array.Sort(sorted, cells);
        MetricSummary Summary(string name)
        {
            Rare?[] rare = complete.Length * Extremes.TailChance < Extremes.LeastExcesses ? new Rare?[3] : Extremes.Upper(sorted, HalfHourlyChances, double.PositiveInfinity, bootstrap, cells);
            return Quantiles(MetricSummary.Total, MetricSummary.All, name, sorted) with { OneDayPerYear = rare[0], OneIn20Years = rare[1], ThreeHoursPerYear = rare[2] };
        }

        // The values are many, so they are turned over in place for the other direction.
        MetricSummary up = Summary(MetricSummary.HalfHourlyUp);
        Array.Reverse(sorted);
        Array.Reverse(cells);
        foreach (ref double mw in sorted.AsSpan())
        {
            mw = -mw;
        }

        return [up, Summary(MetricSummary.HalfHourlyDown)];
    }

    private NeedProfile? Profile(int view)
    {
        float[][] days = [.. complete.Where(tally.IsProfiled).Select(row => tally.Needs[view][row]).OfType<float[]>().Where(day => day.Length == HalfHour.PerDay)];
        double[][] sorted = [.. Enumerable.Range(0, HalfHour.PerDay).Select(i => Sample.Sorted([.. days.Select(day => (double)day[i])]))];
        double[] At(double level) => [.. sorted.Select(values => Sample.Quantile(values, level))];
        return days.Length == 0 ? null : new NeedProfile(tally.Views[view], [.. sorted.Select(values => values.Average())], At(0.01), At(0.1), At(0.9), At(0.99));
    }
}
