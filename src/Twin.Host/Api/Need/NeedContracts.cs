using System.Globalization;
using Twin.Models;

namespace Twin.Host;

/// <param name="Observed">Measures the days as they were. Otherwise the history is rescaled to every year's weather.</param>
/// <param name="Pathways">Of the uploaded tables, or <c>all</c>. Today is always studied beside them.</param>
/// <param name="CutOff">The local time at which a day starts, such as 05:00.</param>
/// <param name="Share">The node's share of the nation's new heat pumps and EVs. The default is its share of the peak.</param>
internal sealed record StudyBody(
    string Node, bool Observed = false, DateOnly? From = null, DateOnly? To = null, string[]? Pathways = null, int[]? Years = null, string? CutOff = null,
    double? Share = null, double? BatteryMw = null, double? BatteryMwh = null, string? LinkNode = null, double? LinkMw = null)
{
    public static StudyBody Of(NeedRequest request) => new(
        request.Node, request.Observed, request.From, request.To, request.Pathways, request.Years, NeedReport.Clock(request.CutOff), request.Share, request.BatteryMw, request.BatteryMwh, request.LinkNode, request.LinkMw);

    public NeedRequest ToRequest() => new NeedRequest(Node ?? throw new InputException("node is missing"))
    {
        Observed = Observed,
        From = From,
        To = To,
        Pathways = [.. (Pathways ?? []).Select(name => name ?? throw new InputException("a pathway is null"))],
        Years = Years ?? [],
        CutOff = CutOff is null ? 0 : NeedRequest.ParseCutOff(CutOff),
        Share = Share,
        BatteryMw = BatteryMw,
        BatteryMwh = BatteryMwh,
        LinkNode = LinkNode,
        LinkMw = LinkMw,
    }.Checked();
}

/// <param name="State">running, done, failed or cancelled.</param>
/// <param name="Detail">The step in hand, or why it failed.</param>
internal sealed record StudyReply(string Id, string Owner, DateTime Created, string State, double Progress, string Detail, StudyBody Request)
{
    public static StudyReply Of(NeedJob job) => new(job.Id, job.Owner, job.Created.UtcDateTime, EnumNames.Of(job.State), job.Progress, job.Detail, StudyBody.Of(job.Request));
}

internal sealed record StudiesReply(IReadOnlyList<StudyReply> Items);

/// <summary>One metric's distribution. <c>From</c> and <c>To</c> bound a 90% confidence interval.</summary>
internal sealed record NeedRow(
    string Pathway, int Year, string View, string Group, string Metric, double Mean, double? Q05, double? Q50, double? Q95, double? LowestDayPerYear,
    double? OneDayPerYear, double? OneDayPerYearFrom, double? OneDayPerYearTo, double? ThreeHoursPerYear, double? ThreeHoursPerYearFrom, double? ThreeHoursPerYearTo,
    double? OneIn20Years, double? OneIn20YearsFrom, double? OneIn20YearsTo)
{
    public static NeedRow[] Of(NeedResult result) => [.. result.Scenarios.SelectMany(scenario => scenario.Metrics.Select(row => new NeedRow(
        scenario.Pathway, scenario.Year, row.View, row.Group, row.Metric, row.Mean, row.Q05, row.Q50, row.Q95, row.LowestDayPerYear, row.OneDayPerYear?.Value, row.OneDayPerYear?.Low, row.OneDayPerYear?.High,
        row.ThreeHoursPerYear?.Value, row.ThreeHoursPerYear?.Low, row.ThreeHoursPerYear?.High, row.OneIn20Years?.Value, row.OneIn20Years?.Low, row.OneIn20Years?.High)))];
}

/// <param name="Sizes">Peak MW of demand, MW of capacity, and GWh a year of new heat pumps and EVs.</param>
/// <param name="Dropped">Days that lack a half-hour.</param>
internal sealed record StudiedScenario(string Name, string Pathway, int Year, int Days, int Dropped, IReadOnlyDictionary<string, double> Sizes, Covered[] Covers, double? LinkUse, NeedProfile[] Profiles);

/// <param name="CutOffHalfHour">The local half-hour at which each day, and so each profile, starts.</param>
internal sealed record StudyResultReply(string Place, string Basis, int CutOffHalfHour, bool Simulated, string[] Notes, StudiedScenario[] Scenarios, NeedRow[] Metrics) : ITabular
{
    IEnumerable<object> ITabular.Rows => Metrics;

    public static StudyResultReply Of(NeedResult result, bool simulated) => new(
        result.Place, result.Basis, result.CutOff, simulated, result.Notes,
        [.. result.Scenarios.Select(one => new StudiedScenario(one.Name, one.Pathway, one.Year, one.Days, one.Dropped, one.Sizes, one.Covers, one.LinkUse, one.Profiles))], NeedRow.Of(result));
}

internal sealed record KnownPathway(string Name, int FirstYear, int LastYear);

/// <param name="Notes">What was assumed about the files just uploaded.</param>
internal sealed record StudyInputsReply(IReadOnlyList<string> Files, IReadOnlyList<KnownPathway> Pathways, IReadOnlyList<string> Notes);

/// <param name="NeedMw">The net flow less its day's mean. Positive asks for less demand or more generation.</param>
internal sealed record NeedPoint(DateTime Time, double? NeedMw);

internal sealed record ComingDay(string Date, IReadOnlyDictionary<string, double?> Metrics);

internal sealed record ComingNeedReply(string Node, DateTime Issued, IReadOnlyList<ComingDay> Days, IReadOnlyList<NeedPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Days;

    /// <summary>Of the days that the forecast covers whole.</summary>
    public static ComingNeedReply Of(Node node, Series netMw, LocalCalendar calendar, int cutOff)
    {
        (List<ComingDay> days, List<NeedPoint> points) = ([], []);
        foreach (NeedDay day in NeedCalendar.Days(calendar, calendar.ToLocal(netMw.Start).Date, calendar.ToLocal(netMw.Range.End).Date, cutOff))
        {
            (double[] need, double[] metrics) = (netMw.Slice(day.Range).Values.ToArray(), new double[DayMetrics.All.Count]);
            if (need.Length > 0 && DayMetrics.Centre(need))
            {
                DayMetrics.Measure(need, metrics);
                days.Add(new ComingDay(day.Date.ToString("O", CultureInfo.InvariantCulture), DayMetrics.All.ToDictionary(metric => metric.Name(), metric => Wire.Mw(metrics[(int)metric]))));
                points.AddRange(day.Range.Times.Zip(need, (time, mw) => new NeedPoint(Wire.Time(time), Wire.Mw(mw))));
            }
        }

        return new ComingNeedReply(node.Id, Wire.Time(netMw.Start), days, points);
    }
}
