using System.Text.Json.Serialization;
using Twin.Models;

namespace Twin.Host;

/// <param name="Count">The homes or assets behind the units' meters.</param>
/// <param name="SetAside">Those of the count that have no baseline, or whose baseline is withheld.</param>
internal sealed record ClassAssets(string AssetClass, int Units, long Count, long SetAside);

internal sealed record ProviderAssets(string Provider, int Units, long Count);

/// <summary>What is out there. An asset class with too few homes is joined with others as <c>mixed</c>.</summary>
/// <param name="Withheld">Some units are left out, because too few homes would be in their sum. Where all are, the totals are null.</param>
internal sealed record AssetsReply(string Node, bool Withheld, int? Units, long? Count, IReadOnlyList<ClassAssets> AssetClasses, IReadOnlyList<ProviderAssets> Providers) : ITabular
{
    IEnumerable<object> ITabular.Rows => AssetClasses;

    public static AssetsReply From(Node node, FlexArea area) => new(
        node.Id,
        area.Held.Length > 0,
        area is { Groups: [], Held: not [] } ? null : area.Classes.Sum(part => part.Units),
        area is { Groups: [], Held: not [] } ? null : area.Classes.Sum(part => part.Homes),
        [.. area.Classes.Select(part => new ClassAssets(part.AssetClass, part.Units, part.Homes, part.Homes - part.BaselinedHomes))],
        [.. area.Providers.Select(provider => new ProviderAssets(provider.Provider, provider.Classes.Sum(part => part.Units), provider.Classes.Sum(part => part.Homes)))]);
}

internal sealed record DemandPoint(DateTime Time, double? BaselineMw)
{
    public static DemandPoint[] From(Series kwh, HalfHourRange range) => [.. kwh.Range.Intersect(range).Times.Select(time => new DemandPoint(Wire.Time(time), Wire.MwOf(kwh[time])))];
}

internal sealed record ClassDemand(string AssetClass, long Count, IReadOnlyList<DemandPoint> Points);

/// <summary>What the units will use if nothing is asked of them. It is part of the node's demand, and is not to be added to it.</summary>
internal sealed record DemandReply(string Node, bool Withheld, long Count, IReadOnlyList<DemandPoint> Points, IReadOnlyList<ClassDemand> AssetClasses) : ITabular
{
    IEnumerable<object> ITabular.Rows => AssetClasses.SelectMany(part => part.Points.Select(point => new { part.AssetClass, point }));

    public static DemandReply From(Node node, FlexArea area, HalfHourRange range) => new(
        node.Id,
        area.Held.Length > 0,
        area.Classes.Sum(part => part.BaselinedHomes),
        DemandPoint.From(Energy.Sum(area.Classes.Select(part => part.BaselineKwh)), range),
        [.. area.Classes.Where(part => part.BaselinedHomes > 0).Select(part => new ClassDemand(part.AssetClass, part.BaselinedHomes, DemandPoint.From(part.BaselineKwh, range)))]);
}

/// <summary>The terms of an event.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal record TermsBody
{
    /// <summary>The default is the network's root.</summary>
    public string? Node { get; init; }

    /// <summary>On a half-hour, in ISO 8601.</summary>
    public string? Start { get; init; }

    /// <summary>Give this or durationHours.</summary>
    public string? End { get; init; }

    public double? DurationHours { get; init; }

    /// <summary>up or down: the way that demand is to move.</summary>
    public string? Direction { get; init; }

    public double? PriceGbpKwh { get; init; }

    /// <summary>The default is the time from now to the start, up to the longest that the model has seen.</summary>
    public double? NoticeHours { get; init; }

    public EventTerms ToTerms(ResponseModels? models, DateTimeOffset now)
    {
        HalfHour start = HalfHour.StartingAt(RouteValues.Time("start", Start ?? throw Problems.Missing("start")));
        HalfHour end = (End, DurationHours) switch
        {
            ({ } time, null) => HalfHour.StartingAt(RouteValues.Time("end", time)),
            (null, { } hours) => double.IsInteger(2 * hours) && Math.Abs(hours) < 1e6 ? start + (int)(2 * hours) : throw new InputException($"durationHours must be a whole number of half-hours, not {hours}"),
            _ => throw new InputException("give either end or durationHours"),
        };
        Direction direction = EnumNames.Parse<Direction>("direction", Direction ?? throw Problems.Missing("direction"));
        double longest = models?.Any.RangeOf(direction)?.LongestNoticeHours ?? EventTerms.LongestNoticeHours;
        return EventTerms.Checked(
            start, end, direction, PriceGbpKwh ?? throw Problems.Missing("priceGbpKwh"), NoticeHours ?? Math.Clamp(Math.Floor(2 * (start.Start - now).TotalHours) / 2, 0, longest));
    }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FlexibilityBody : TermsBody
{
    private const int MostLevels = 199;

    /// <summary>Of the quantiles, between 0 and 1. The default is the ventiles, 0.05 to 0.95.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    public double[] ToLevels() => Levels is null ? [.. ResponseModel.Ventiles]
        : Levels.Count is 0 or > MostLevels || Levels.Any(level => level is < 1e-6 or > 1 - 1e-6) ? throw new InputException($"levels must be 1 to {MostLevels} numbers between 0 and 1, such as 0.997")
        : [.. Levels.Select(level => Math.Round(level, 6)).Distinct().Order()];
}

/// <param name="ResponseMw">Quantiles of the change in demand from the baseline, keyed as q05 or q99.7. A turn-down is negative.</param>
internal sealed record ResponsePoint(DateTime Time, bool InEvent, double? BaselineMw, IReadOnlyDictionary<string, double?> ResponseMw)
{
    public static ResponsePoint[] From(HalfHourRange range, EventTerms terms, Series baselineKwh, IReadOnlyList<double> levels, Series[] quantiles) =>
        [.. range.Times.Select(time => new ResponsePoint(Wire.Time(time), terms.Window.Contains(time), Wire.MwOf(baselineKwh[time]), At(time, levels, quantiles)))];

    public static Dictionary<string, double?> At(HalfHour time, IReadOnlyList<double> levels, Series[]? quantiles) =>
        levels.Index().ToDictionary(level => Quantiles.NameOf(level.Item), level => quantiles is null ? null : Wire.MwOf(quantiles[level.Index][time]));
}

internal sealed record ClassResponse(string AssetClass, long Count, IReadOnlyList<ResponsePoint> Points);

/// <summary>How demand would move, over the whole local days of the event so that any rebound shows. The classes' quantiles do not add up to the total's.</summary>
/// <param name="ExpectedMwh">The sum of the medians inside the event, in the direction asked for.</param>
/// <param name="Notes">Each way in which the answer falls short, as "code: plain words".</param>
internal sealed record FlexibilityReply(
    string Node, TermsReply Terms, long Count, double? ExpectedMwh, IReadOnlyList<string> Notes, IReadOnlyList<double> Levels, IReadOnlyList<ResponsePoint> Points, IReadOnlyList<ClassResponse> AssetClasses) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static FlexibilityReply From(AreaOffers asked, AreaResponse response, double[] levels) => new(
        asked.Node.Id,
        TermsReply.From(asked.Terms),
        response.Classes.Sum(part => part.BaselinedHomes),
        Wire.Mw((int)asked.Terms.Direction * response.Quantiles([0.5])[0].Total(asked.Terms.Window) / 1000),
        asked.Notes,
        levels,
        ResponsePoint.From(response.Range, asked.Terms, Energy.Sum(response.Classes.Select(part => part.BaselineKwh)), levels, response.Quantiles(levels)),
        [.. response.Classes.Select(part => new ClassResponse(
            part.AssetClass, part.BaselinedHomes, ResponsePoint.From(response.Range, asked.Terms, part.BaselineKwh, levels, response.Quantiles(levels, part.AssetClass))))]);
}

internal sealed record TermsReply(DateTime Start, DateTime End, string Direction, double PriceGbpKwh, double NoticeHours)
{
    public static TermsReply From(EventTerms terms) => new(Wire.Time(terms.Window.Start), Wire.Time(terms.Window.End), EnumNames.Of(terms.Direction), terms.PriceGbpKwh, terms.NoticeHours);
}

/// <summary>The operator's response model. Everything is null until there have been events to learn from.</summary>
/// <param name="Reason">Why it was last trained, as "code: plain words".</param>
/// <param name="Up">The terms for which it will answer; null for a direction that it has not seen.</param>
internal sealed record ResponseModelReply(DateTime? TrainedAt, DateTime? LearnedUntil, string? Reason, IReadOnlyList<string> AssetClasses, TrainedRange? Up, TrainedRange? Down);
