using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

internal sealed record SharePoint(DateTime Time, double Mw);

/// <summary>News of an event, as a webhook, the hub and the API give it.</summary>
/// <param name="Sequence">Rises with each notice. A repeat has the same one.</param>
/// <param name="Type">requested, cancelled, settled or revised.</param>
/// <param name="Share">What the portfolios are asked for, together.</param>
internal sealed record NoticeBody(
    long Sequence, string Type, string Event, string Provider, string[] Portfolios, string Service, DateTime Start, DateTime End, string Direction, double PriceGbpKwh, SharePoint[] Share)
{
    public static NoticeBody From(StoredNotice stored)
    {
        (Notice notice, EventTerms terms) = (stored.Notice, stored.Notice.Request.Terms);
        return new NoticeBody(
            stored.Sequence, EnumNames.Of(notice.Kind), notice.Event, notice.Provider, notice.Portfolios, notice.Request.Service, terms.Window.Start.Start.UtcDateTime, terms.Window.End.Start.UtcDateTime,
            EnumNames.Of(terms.Direction), terms.PriceGbpKwh, [.. notice.Mw.Range.Times.Select(time => new SharePoint(time.Start.UtcDateTime, Math.Round(notice.Mw[time], 9)))]);
    }
}
