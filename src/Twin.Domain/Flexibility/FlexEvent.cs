namespace Twin.Domain;

/// <summary>What an operator asks for.</summary>
/// <param name="Service">Events of different services may be stacked.</param>
/// <param name="Mw">In each half-hour. Null takes all that there is.</param>
/// <param name="UsesControlGroup">Whether the baseline is scaled by what the portfolio's control units did.</param>
internal sealed record EventRequest(string Node, EventTerms Terms, string Service, double? Mw, BaselineRule Baseline, bool UsesControlGroup)
{
    public const string DefaultService = "response";

    /// <summary>Null asks every provider.</summary>
    public string? Provider { get; init; }
}

/// <summary>What one group of portfolios is asked for.</summary>
/// <param name="Mw">Not negative, over the window. Empty for an event that was imported.</param>
internal sealed record EventShare(FlexGroup Group, Series Mw);

/// <summary>What was expected of an event when it was dispatched.</summary>
/// <param name="VentilesKwh">Of the change in demand.</param>
/// <param name="Uptake">The share of the unhindered response that was called for.</param>
internal sealed record EventForecast(long Homes, Series[] VentilesKwh, double Uptake);

/// <summary>An event as it is stored.</summary>
/// <param name="RequestedAt">Null for one that was imported as history.</param>
/// <param name="Forecast">Null where no model could give one.</param>
internal sealed record FlexEvent(string Id, EventRequest Request, DateTimeOffset? RequestedAt, EventShare[] Shares, EventForecast? Forecast, string[] Notes)
{
    public bool IsCancelled { get; init; }

    public EventTerms Terms => Request.Terms;

    public IEnumerable<string> Portfolios => Shares.SelectMany(share => share.Group.Portfolios);

    /// <summary>Whether its homes were asked for all that they would give, so that a model can learn from it.</summary>
    public bool IsFullCall => Forecast is null ? Request.Mw is null : Forecast.Uptake >= 0.95;

    public static FlexEvent Imported(PortfolioEvent past, string provider) => new(
        $"{past.Portfolio}-{past.Terms.Window.Start.Start:yyyyMMdd-HHmm}",
        new EventRequest(past.Portfolio, past.Terms, EventRequest.DefaultService, null, BaselineRule.Default, UsesControlGroup: false),
        RequestedAt: null,
        [new EventShare(new FlexGroup(provider, [past.Portfolio]), Series.Empty)],
        Forecast: null,
        []);

    /// <summary>Two events may share homes and time only as different services that pull the same way.</summary>
    /// <exception cref="ConflictException">They may not.</exception>
    public void CheckBeside(FlexEvent other)
    {
        if (Terms.Overlaps(other.Terms) && (Terms.Direction != other.Terms.Direction || Request.Service == other.Request.Service)
            && Portfolios.Intersect(other.Portfolios).FirstOrDefault() is { } shared)
        {
            throw new ConflictException($"the event from {Terms.Window} overlaps event '{other.Id}' ({other.Terms.Window}) in portfolio '{shared}'; "
                + "events may overlap only as different services in the same direction");
        }
    }

    /// <summary>Where stacked events overlap, the better price pays, and of equal ones the earlier request.</summary>
    public bool PaysBefore(FlexEvent other) => (other.Terms.PriceGbpKwh, RequestedAt ?? default).CompareTo((Terms.PriceGbpKwh, other.RequestedAt ?? default)) is var order and not 0
        ? order < 0
        : string.CompareOrdinal(Id, other.Id) < 0;
}

/// <summary>The numbers are stored: never change one.</summary>
internal enum NoticeKind
{
    Requested = 0,
    Cancelled = 1,
    Settled = 2,
    Revised = 3,
}

/// <summary>News of an event for one of its providers.</summary>
/// <param name="Portfolios">Those that it concerns.</param>
/// <param name="Mw">What they are asked for, together.</param>
internal sealed record Notice(NoticeKind Kind, string Event, string Provider, EventRequest Request, string[] Portfolios, Series Mw)
{
    public static IEnumerable<Notice> Of(NoticeKind kind, FlexEvent about, Func<EventShare, bool> concerns) =>
        about.Shares.Where(concerns).Select(share => new Notice(kind, about.Id, share.Group.Provider, about.Request, share.Group.Portfolios, share.Mw));
}
