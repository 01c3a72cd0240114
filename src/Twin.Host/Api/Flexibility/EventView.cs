using Twin.Models;

namespace Twin.Host;

/// <summary>An event as one reader may see it: a provider its own part, and anyone else the sums of groups with enough homes.</summary>
internal sealed class EventView(FlexEvent held, EventShare[] shares, Dictionary<string, Statement> latest, EventReview review, Disclosure disclosure, LocalCalendar calendar, HalfHour now)
{
    private Series[]? Ventiles => review.Total?.Ventiles ?? (review.IsAsDispatched ? held.Forecast!.VentilesKwh : null);

    public static bool IsShownTo(string? provider, FlexEvent held) => provider is null || held.Shares.Any(share => share.Group.Provider == provider);

    public static async Task<EventView> LoadAsync(FlexEvent held, string? provider, FlexServices services, FlexQueries queries)
    {
        EventShare[] shares = [.. held.Shares.Where(share => share.Group.Provider == (provider ?? share.Group.Provider))];
        (LocalCalendar calendar, Disclosure disclosure) = ((await services.Networks.CurrentAsync()).Calendar, queries.DisclosureFor(provider));
        var review = new EventReview(
            held, shares, await services.Settlements.OutcomesAsync(held.Id), disclosure, await queries.ModelsAsync(held.Terms.Window.Start), await queries.TemperatureAsync(held.Request.Node, held.Terms), calendar);
        Dictionary<string, Statement> latest = (await services.Settlements.StatementsAsync(held.Id)).GroupBy(statement => statement.Portfolio).ToDictionary(own => own.Key, own => own.Last());
        return new EventView(held, shares, latest, review, disclosure, calendar, services.Clock.Current);
    }

    public EventSummary Summary()
    {
        ProviderShare[] providers = Providers();
        double? Sum(Func<ProviderShare, double?> of) => providers.Any(share => of(share) is not null) ? Wire.Mw(providers.Sum(share => of(share) ?? 0)) : null;
        double? wanted = shares.Length == held.Shares.Length ? held.Request.Mw : null;
        return new EventSummary(
            held.Id,
            held.Request.Node,
            Status(),
            TermsReply.From(held.Terms),
            held.Request.Service,
            held.RequestedAt?.UtcDateTime,
            wanted,
            wanted is { } mw ? Math.Max(0, DeliveryTotals.Rounded((mw * Energy.KwhPerMw * held.Terms.Window.Length) - (Sum(share => share.AskedKwh) ?? 0))) : null,
            InEvent(Ventiles?[Ventiles.Length / 2]),
            Sum(share => share.DeliveredKwh),
            Sum(share => share.PaymentGbp),
            ResponseScores.From(review.Total?.Score) ?? new ResponseScores(null, null, null, null));
    }

    public EventReply Detail()
    {
        Series asked = Energy.Sum(shares.Select(share => share.Mw)), baseline = review.Total?.Sample.Case.BaselineKwh ?? Series.Empty, measured = Change(review.Total);
        return new EventReply(
            held.Id,
            Summary(),
            BaselineBody.From(held.Request),
            shares.Length == held.Shares.Length ? held.Notes : [],
            Providers(),
            Ventiles is null ? null : review.IsAsDispatched ? "dispatch" : "hindcast",
            [.. ResponseCase.RangeOf(held.Terms, calendar).Times.Select(time =>
                new EventPoint(Wire.Time(time), Wire.Mw(asked[time]), Wire.MwOf(baseline[time]), Wire.MwOf(measured[time]), ResponsePoint.At(time, ResponseModel.Ventiles, Ventiles)))],
            [.. review.Segments.Select(segment => new SegmentReply(
                segment.Segment, segment.Sample.Case.Homes, InEvent(Change(segment)), InEvent(segment.Ventiles?[segment.Ventiles.Length / 2]), ResponseScores.From(segment.Score)))]);
    }

    private static Series Change(Reviewed? part) => part?.Sample.MeteredKwh.Minus(part.Sample.Case.BaselineKwh) ?? Series.Empty;

    private double? InEvent(Series? kwh) => kwh?.Within(held.Terms.Window).CountKnown() > 0 ? DeliveryTotals.Rounded((int)held.Terms.Direction * kwh.Total(held.Terms.Window)) : null;

    private string Status()
    {
        Statement?[] statements = [.. shares.SelectMany(share => share.Group.Portfolios).Select(latest.GetValueOrDefault)];
        return held.IsCancelled ? "cancelled"
            : now < held.Terms.Window.Start ? "scheduled"
            : now < held.Terms.Window.End ? "running"
            : statements.All(statement => statement is null) ? "awaiting-data"
            : statements.All(statement => statement?.Totals.UnitsAwaited == 0) ? "settled"
            : "provisional";
    }

    private ProviderShare[] Providers() => [.. shares.GroupBy(share => share.Group.Provider).OrderBy(own => own.Key, StringComparer.Ordinal).Select(own =>
    {
        (EventShare Share, int Revision, DeliveryTotals Totals)[] shown = [..
            from share in own
            let statements = share.Group.Portfolios.Select(latest.GetValueOrDefault).OfType<Statement>().ToArray()
            let totals = DeliveryTotals.Sum(statements.Select(statement => statement.Totals))
            where statements.Length > 0 && totals.Homes >= disclosure.FewestHomes
            select (share, statements.Max(statement => statement.Revision), totals)];
        DeliveryTotals? all = shown.Length == 0 ? null : DeliveryTotals.Sum(shown.Select(group => group.Totals));
        return new ProviderShare(
            own.Key,
            [.. own.SelectMany(share => share.Group.Portfolios)],
            held.RequestedAt is null ? null : Wire.Mw(own.Sum(share => share.Mw.Total(held.Terms.Window)) * Energy.KwhPerMw),
            shown.Max(group => (int?)group.Revision),
            all?.UnitsAwaited,
            all?.BaselineKwh,
            all?.MeteredKwh,
            all?.DeliveredKwh,
            all?.StackedKwh,
            all is null ? null : Math.Round(shown.Sum(group => Settlement.PaymentGbp(held, group.Share, group.Totals.DeliveredKwh)), 2));
    })];
}
