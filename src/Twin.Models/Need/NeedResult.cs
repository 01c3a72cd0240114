namespace Twin.Models;

/// <summary>One metric's distribution over some days. A proportion has only its mean.</summary>
/// <param name="View"><c>total</c>, one part alone, <c>without_evs</c> or <c>with_link</c>.</param>
/// <param name="Group"><c>all</c>, a season, or a year: observed, or of the weather in a rescaled study.</param>
internal sealed record MetricSummary(string View, string Group, string Metric, double Mean)
{
    public const string Total = "total", WithoutEvs = "without_evs", WithLink = "with_link", All = "all", HalfHourlyUp = "half_hourly_up_mw", HalfHourlyDown = "half_hourly_down_mw";

    public double? Q05 { get; init; }

    public double? Q50 { get; init; }

    public double? Q95 { get; init; }

    public Rare? OneDayPerYear { get; init; }

    /// <summary>Only for the half-hourly need.</summary>
    public Rare? ThreeHoursPerYear { get; init; }

    public Rare? OneIn20Years { get; init; }

    /// <summary>Undercut one day a year.</summary>
    public double? LowestDayPerYear { get; init; }

    /// <summary>The percentiles from 0 to 100, for the total's headline metrics.</summary>
    public double[]? Percentiles { get; init; }
}

/// <summary>A view's need in each half-hour from the cut-off.</summary>
internal sealed record NeedProfile(string View, double[] Mean, double[] Q01, double[] Q10, double[] Q90, double[] Q99);

/// <param name="Share">Of the need's energy.</param>
/// <param name="WholeDays">The share of days on which it meets all of the need.</param>
internal sealed record Covered(string By, double Share, double WholeDays);

/// <param name="Dropped">Days that lack a half-hour.</param>
/// <param name="Sizes">By part, as in <see cref="NeedScenario"/>.</param>
/// <param name="LinkUse">The share of half-hours in which the link flows.</param>
internal sealed record ScenarioResult(
    string Pathway, int Year, int Days, int Dropped, IReadOnlyDictionary<string, double> Sizes, MetricSummary[] Metrics, NeedProfile[] Profiles, Covered[] Covers, double? LinkUse)
{
    public string Name => Pathway is NeedScenario.Today or NeedStudy.Observed ? Pathway : $"{Pathway} {Year}";

    public MetricSummary? Find(Metric metric, string view = MetricSummary.Total, string group = MetricSummary.All) =>
        Metrics.FirstOrDefault(row => row.Metric == metric.Name() && row.View == view && row.Group == group);
}

/// <param name="Basis">Which days were studied, in words.</param>
/// <param name="Scenarios">The first is the headline.</param>
internal sealed record NeedResult(string Place, string Basis, int CutOff, string[] Notes, PartScore[] Scores, ScenarioResult[] Scenarios);
