using Twin.Models;

namespace Twin.Host;

/// <summary>Scores of the net flow, or of a generator's export. One that is undefined is null.</summary>
/// <param name="Mape">Per cent, over flows above 0.5 MW.</param>
/// <param name="MapeStar">Per cent of the period's peak, or of a generator's capacity.</param>
/// <param name="BiasMw">Forecast minus actual.</param>
/// <param name="Coverage90">The share of half-hours from q05 to q95.</param>
/// <param name="PeakErrorMw">The mean miss of a day's largest flow.</param>
internal sealed record Scores(int HalfHours, double? Mape, double? MapeStar, double? RmseMw, double? BiasMw, double? PinballMw, double? Coverage90, double? PeakErrorMw)
{
    public static Scores From(Node node, ErrorTally tally) => new(
        (int)tally.Count, Rounded(tally.Mape), Rounded(tally.MapeStar(node)), Rounded(tally.RmseMw), Rounded(tally.BiasMw), Rounded(tally.PinballMw), Rounded(tally.Coverage), Rounded(tally.PeakErrorMw));

    private static double? Rounded(double score) => Wire.OrNull(Math.Round(score, 6));
}

internal sealed record NodeAccuracy(string Node, string Name, string Kind, Scores Scores);

/// <param name="ScoredNodes">How many there are before the limit.</param>
internal sealed record AccuracyLeagueReply(DateOnly From, DateOnly To, string Model, int Horizon, int ScoredNodes, IReadOnlyList<NodeAccuracy> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <param name="Model">A model, or the best one on one source of weather: single-run or ensemble.</param>
/// <param name="Horizon">Local days from the issue: 0 is D and 10 is D+10.</param>
internal sealed record HorizonAccuracy(string Model, int Horizon, Scores Scores);

internal sealed record NodeAccuracyReply(string Node, DateOnly From, DateOnly To, IReadOnlyList<HorizonAccuracy> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <summary>One local day's scores, and those of the 7 days that end with it.</summary>
internal sealed record DayAccuracy(DateOnly Date, string Model, Scores Scores, double? RollingMape, double? RollingMapeStar, double? RollingRmseMw);

internal sealed record DailyAccuracyReply(string Node, int Horizon, IReadOnlyList<DayAccuracy> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}
