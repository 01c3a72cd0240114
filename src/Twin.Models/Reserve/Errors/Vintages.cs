namespace Twin.Models;

/// <summary>Every issue of one quantity's forecast, by the half-hour that it is for, and the outturn.</summary>
internal sealed class Vintages
{
    private readonly List<(HalfHour Issued, double Mw)>?[] byTime;

    /// <param name="series">Of two values for one time and issue, the later in the list stands.</param>
    public Vintages(IReadOnlyCollection<SystemSeries> series)
    {
        static HalfHourRange Covering(IEnumerable<SystemSeries> some) => some.Aggregate(default(HalfHourRange), (all, one) => all.Cover(one.Mw.Range));
        SystemSeries[] outturns = [.. series.Where(one => one.Issued is null)];
        Outturn = Series.Layered(Covering(outturns), outturns.Select(one => one.Mw));
        Range = Covering(series.Where(one => one.Issued is not null));
        byTime = new List<(HalfHour, double)>?[Range.Length];
        foreach (IGrouping<HalfHour, SystemSeries> issue in series.Where(one => one.Issued is not null).GroupBy(one => one.Issued!.Value).OrderBy(issue => issue.Key))
        {
            var values = Series.Layered(Covering(issue), issue.Select(one => one.Mw));
            foreach (HalfHour time in values.Range.Times.Where(time => time >= issue.Key))
            {
                // An hourly forecast takes the straight line between its hours.
                if ((double.IsNaN(values[time]) ? (values[time - 1] + values[time + 1]) / 2 : values[time]) is var mw and not double.NaN)
                {
                    (byTime[time - Range.Start] ??= []).Add((issue.Key, mw));
                }
            }
        }
    }

    public Series Outturn { get; }

    /// <summary>The half-hours that are forecast.</summary>
    public HalfHourRange Range { get; }

    /// <summary>In order of issue.</summary>
    public IReadOnlyList<(HalfHour Issued, double Mw)> IssuesFor(HalfHour time) => (Range.Contains(time) ? byTime[time - Range.Start] : null) ?? (IReadOnlyList<(HalfHour, double)>)[];

    /// <summary>The newest forecast that was known at the start of <paramref name="now"/>.</summary>
    public double KnownAt(HalfHour now, HalfHour time)
    {
        IReadOnlyList<(HalfHour Issued, double Mw)> issues = IssuesFor(time);
        for (int i = issues.Count - 1; i >= 0; i--)
        {
            if (issues[i].Issued <= now)
            {
                return issues[i].Mw;
            }
        }

        return double.NaN;
    }

    /// <summary>The newest forecast that was known so many hours before. Where none was, the one with the longest lead stands.</summary>
    public double AtLead(int lead, HalfHour time) => KnownAt(time - (2 * lead), time) is var known and not double.NaN ? known : IssuesFor(time) is [var first, ..] ? first.Mw : double.NaN;
}
