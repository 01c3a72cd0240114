using System.Text.Json.Serialization;
using Twin.Models;

namespace Twin.Host;

/// <summary>A request to dispatch.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record EventBody : TermsBody
{
    /// <summary>Give one to make the request safe to send again.</summary>
    public string? Id { get; init; }

    /// <summary>Wanted in each half-hour. Left out, every provider is asked for all that it has.</summary>
    public double? Mw { get; init; }

    /// <summary>Events of different services may overlap. The default is response.</summary>
    public string? Service { get; init; }

    /// <summary>Asks this provider alone.</summary>
    public string? Provider { get; init; }

    public BaselineBody? Baseline { get; init; }

    public EventRequest ToRequest(Node node, EventTerms terms, LocalCalendar calendar) => new(
        node.Id,
        terms,
        Domain.Node.CheckId("service", Service ?? EventRequest.DefaultService),
        Mw is null or (> 0 and <= Reading.LargestMw) ? Mw : throw new InputException($"mw must be a positive number, not {Mw}"),
        (Baseline ?? new BaselineBody()).ToRule(calendar.ToLocal(terms.Window.Start).Date),
        Baseline?.ControlGroup ?? false)
    {
        Provider = Provider,
    };
}

/// <summary>An event that was run elsewhere.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PastEventBody(string? Portfolio = null, string? Start = null, string? End = null, string? Direction = null, double? PriceGbpKwh = null, double? NoticeHours = null)
{
    public static PastEventBody From(PortfolioEvent past) =>
        new(past.Portfolio, past.Terms.Window.Start.ToString(), past.Terms.Window.End.ToString(), EnumNames.Of(past.Terms.Direction), past.Terms.PriceGbpKwh, past.Terms.NoticeHours);

    public PortfolioEvent ToEvent(Network network) => new(
        network.Portfolio(Portfolio ?? throw Problems.Missing("portfolio")).Id,
        new TermsBody { Start = Start, End = End ?? throw Problems.Missing("end"), Direction = Direction, PriceGbpKwh = PriceGbpKwh, NoticeHours = NoticeHours ?? throw Problems.Missing("noticeHours") }
            .ToTerms(null, default));
}

/// <summary>How the forecast of the response fared inside the event.</summary>
/// <param name="Mape">Per cent of the metered demand.</param>
internal sealed record ResponseScores(double? MaeMw, double? Mape, double? PinballMw, double? Coverage90)
{
    public static ResponseScores? From(ResponseScore? score) => score is { HalfHours: > 0 } known ? new(Wire.Mw(known.MaeMw), Wire.Mw(known.Mape), Wire.Mw(known.PinballMw), known.Coverage) : null;
}

/// <summary>What one provider was asked for and delivered. The latter is null until there is a statement, or where too few homes were read to show it.</summary>
/// <param name="Revision">The highest among its statements.</param>
/// <param name="StackedKwh">Delivered, but paid for under another event.</param>
/// <param name="UnitsAwaited">Those whose readings have not all come.</param>
internal sealed record ProviderShare(
    string Provider, IReadOnlyList<string> Portfolios, double? AskedKwh, int? Revision, int? UnitsAwaited, double? BaselineKwh, double? MeteredKwh, double? DeliveredKwh, double? StackedKwh, double? PaymentGbp);

/// <param name="Status">scheduled, running, awaiting-data, provisional, settled or cancelled.</param>
/// <param name="RequestedAt">Null for one that was imported.</param>
/// <param name="ShortfallKwh">What was wanted beyond what providers were expected to have.</param>
/// <param name="ExpectedKwh">The forecast's median, in the direction asked for.</param>
internal sealed record EventSummary(
    string Id,
    string Node,
    string Status,
    TermsReply Terms,
    string Service,
    DateTime? RequestedAt,
    double? Mw,
    double? ShortfallKwh,
    double? ExpectedKwh,
    double? DeliveredKwh,
    double? PaymentGbp,
    ResponseScores Scores);

internal sealed record EventList(IReadOnlyList<EventSummary> Items, int Total) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <param name="AskedMw">Of all the providers shown.</param>
/// <param name="MeasuredMw">Metered demand less the regression baseline.</param>
/// <param name="ResponseMw">The forecast's ventiles of that.</param>
internal sealed record EventPoint(DateTime Time, double? AskedMw, double? BaselineMw, double? MeasuredMw, IReadOnlyDictionary<string, double?> ResponseMw);

internal sealed record SegmentReply(string Segment, long Count, double? MeasuredKwh, double? ExpectedKwh, ResponseScores? Scores);

/// <param name="Forecast">dispatch where it was made then; hindcast where it was made afterwards, by a model that had not seen the event; or null.</param>
internal sealed record EventReply(
    string Id, EventSummary Summary, BaselineBody Baseline, IReadOnlyList<string> Notes, IReadOnlyList<ProviderShare> Providers, string? Forecast, IReadOnlyList<EventPoint> Points, IReadOnlyList<SegmentReply> Segments) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <param name="PaymentGbp">At the event's price, for passing on. A unit that went the wrong way owes nothing, so these can add up to more than the provider is paid.</param>
internal sealed record UnitLine(string Unit, int Count, double BaselineKwh, double MeteredKwh, double DeliveredKwh, double StackedKwh, int MissingHalfHours, double PaymentGbp, string? SetAside);

/// <summary>One revision of what a portfolio delivered, unit by unit. It never changes.</summary>
internal sealed record StatementReply(string Event, string Portfolio, int Revision, int LatestRevision, DateTime IssuedAt, DeliveryTotals Totals, IReadOnlyList<UnitLine> Units) : ITabular
{
    IEnumerable<object> ITabular.Rows => Units;
}
