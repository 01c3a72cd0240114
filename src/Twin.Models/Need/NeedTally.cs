namespace Twin.Models;

/// <summary>Every day of one scenario, measured in each view. Different runs may be added at the same time.</summary>
/// <param name="runs">The observed year and weather year of each pass over the days. Null for a pass as observed.</param>
internal sealed class NeedTally(NeedDay[] days, (int Observed, int Weather)?[] runs, string[] views, NeedRequest request, PortfolioReach? portfolios)
{
    public const int LongestDay = HalfHour.PerDay + 4;

    private const int ProfiledDays = 5000;

    public string[] Views => views;

    public int Rows => days.Length * runs.Length;

    /// <summary>By view, metric and row. NaN is a day that was dropped.</summary>
    public double[][][] Metrics { get; } = [.. views.Select(_ => DayMetrics.All.Select(_ => Series.Missing(days.Length * runs.Length)).ToArray())];

    /// <summary>By view and row: the need itself, of every day in the total, and of a sample in the other views.</summary>
    public float[]?[][] Needs { get; } = [.. views.Select(_ => new float[]?[days.Length * runs.Length])];

    /// <summary>By row, the MWh met.</summary>
    public double[] BatteryMwh { get; } = new double[days.Length * runs.Length];

    public double[] PortfolioMwh { get; } = new double[days.Length * runs.Length];

    /// <summary>By row, the share of the day in which the link flows.</summary>
    public double[] LinkUse { get; } = Series.Missing(days.Length * runs.Length);

    public NeedDay DayOf(int row) => days[row % days.Length];

    public (int Observed, int Weather)? RunOf(int row) => runs[row / days.Length];

    /// <summary>The observed year, or the weather's in a rescaled run.</summary>
    public int YearOf(int row) => RunOf(row)?.Weather ?? NeedCalendar.YearOf(DayOf(row).Date);

    public bool IsProfiled(int row) => Sample.Scattered(row) * Rows < ProfiledDays;

    /// <param name="flows">Demand less generation in each view, the total first. For <see cref="MetricSummary.WithLink"/> it is the far end's.</param>
    public void Add(int run, Series[] flows)
    {
        Span<double> measured = stackalloc double[DayMetrics.All.Count], totals = stackalloc double[LongestDay], others = stackalloc double[LongestDay];
        for (int day = 0; day < days.Length; day++)
        {
            (int row, HalfHourRange range) = ((run * days.Length) + day, days[day].Range);
            Span<double> total = totals[..range.Length], other = others[..range.Length];
            for (int view = 0; view < views.Length && (view == 0 || Needs[0][row] is not null); view++)
            {
                Span<double> need = view == 0 ? total : other;
                for (int i = 0; i < need.Length; i++)
                {
                    need[i] = flows[view][range.Start + i];
                }

                if (need.IsEmpty || !DayMetrics.Centre(need))
                {
                    continue;
                }

                if (views[view] == MetricSummary.WithLink)
                {
                    LinkUse[row] = Relieve(total, need);
                }

                DayMetrics.Measure(need, measured);
                for (int metric = 0; metric < measured.Length; metric++)
                {
                    Metrics[view][metric][row] = measured[metric];
                }

                Needs[view][row] = view == 0 || IsProfiled(row) ? Array.ConvertAll(need.ToArray(), mw => (float)mw) : null;
            }

            if (Needs[0][row] is not null)
            {
                BatteryMwh[row] = request.BatteryMw is { } mw ? Coverage.BatteryMwh(total, mw, request.BatteryMwh!.Value) : 0;
                PortfolioMwh[row] = portfolios is null ? 0 : Coverage.PortfolioMwh(total, request.CutOff, portfolios);
            }
        }
    }

    /// <summary>Replaces the far end's need with what the link leaves of this end's.</summary>
    private double Relieve(ReadOnlySpan<double> here, Span<double> there)
    {
        int flowing = 0;
        for (int i = 0; i < here.Length; i++)
        {
            double flow = Coverage.LinkFlow(here[i], there[i], request.LinkMw!.Value);
            (there[i], flowing) = (here[i] - flow, flowing + (flow == 0 ? 0 : 1));
        }

        return flowing / (double)here.Length;
    }
}
