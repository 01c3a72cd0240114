using System.Text.Json.Serialization;

namespace Twin.Host;

/// <summary>One meter in a portfolio.</summary>
/// <param name="AssetClass">Such as household, the default, ev or heat_pump.</param>
/// <param name="Count">The homes or assets behind the meter. The default is 1.</param>
/// <param name="Behind">The unit whose meter also records this one, as a home's records its charger.</param>
/// <param name="Control">It is never asked to respond, and shows what the others would have done.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record UnitBody(string? Unit = null, string? Portfolio = null, string? AssetClass = null, int? Count = null, string? Segment = null, string? Behind = null, bool? Control = null)
{
    public static UnitBody From(FlexUnit unit) => new(unit.Id, unit.Portfolio, unit.AssetClass, unit.Count, unit.Segment, unit.Behind, unit.IsControl);

    public FlexUnit ToUnit(HalfHour joined) => new FlexUnit(Unit ?? throw Problems.Missing("unit"), Portfolio ?? throw Problems.Missing("portfolio"), AssetClass ?? FlexUnit.DefaultClass, Count ?? 1)
    {
        Segment = Segment is "" ? null : Segment,
        Behind = Behind is "" ? null : Behind,
        IsControl = Control ?? false,
        Joined = joined,
    }.Checked();
}

/// <param name="Changed">How many were new or different.</param>
internal sealed record ChangedReply(int Changed);

/// <param name="SetAside">Why it has no baseline, as "code: plain words".</param>
internal sealed record UnitReply(string Unit, string Portfolio, string AssetClass, int Count, string? Segment, string? Behind, bool Control, DateTime? Left, string? SetAside)
{
    public static UnitReply From(StoredUnit stored) => new(
        stored.Unit.Id, stored.Unit.Portfolio, stored.Unit.AssetClass, stored.Unit.Count, stored.Unit.Segment, stored.Unit.Behind, stored.Unit.IsControl, Wire.Time(stored.Unit.Left), stored.SetAside);
}

/// <param name="Next">The address of the next page; null on the last.</param>
internal sealed record UnitPage(IReadOnlyList<UnitReply> Items, string? Next) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <summary>A unit's import less its export, from the time on.</summary>
/// <param name="Minutes">What the reading covers: 30, the default, any number that divides 30, or 60.</param>
internal sealed record MeterBody(string? Unit = null, string? Time = null, double? Kwh = null, int? Minutes = null)
{
    public MeterPart ToPart()
    {
        var reading = MeterReading.Checked(RouteValues.Time("time", Time ?? throw Problems.Missing("time")), Kwh ?? throw Problems.Missing("kwh"));
        int minutes = Minutes ?? MeterReading.MinutesInAHalfHour;
        return minutes != 60 && (minutes < 1 || MeterReading.MinutesInAHalfHour % minutes != 0) ? throw new InputException($"minutes must divide 30 or be 60, not {minutes}")
            : reading.Minute % Math.Min(minutes, MeterReading.MinutesInAHalfHour) != 0 ? throw new InputException($"time {InputException.Quote(Time)} is not the start of {minutes} minutes; a faster reading needs its minutes")
            : new MeterPart(Unit ?? throw Problems.Missing("unit"), reading, minutes);
    }
}

internal sealed record MeterPoint(DateTime Time, double Kwh);

internal sealed record MetersReply(string Unit, IReadOnlyList<MeterPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <summary>How a baseline is made.</summary>
/// <param name="Method">regression, the default, bl01, four-week or reference.</param>
/// <param name="InDayAdjustment">Shifts it by how the three hours that end an hour before the event turned out.</param>
/// <param name="ReferenceFrom">The first local day of the reference period, and the next field its last.</param>
/// <param name="ControlGroup">Scales it by what the portfolio's control units did.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BaselineBody(string? Method = null, bool InDayAdjustment = false, DateOnly? ReferenceFrom = null, DateOnly? ReferenceTo = null, bool ControlGroup = false)
{
    private const int OldestReferenceDays = 2 * 366;

    public static BaselineBody From(EventRequest request) =>
        new(EnumNames.Of(request.Baseline.Method), request.Baseline.InDayAdjustment, request.Baseline.ReferenceFrom, request.Baseline.ReferenceTo, request.UsesControlGroup);

    public BaselineRule ToRule(DateOnly day)
    {
        BaselineMethod method = Method is null ? BaselineMethod.Regression : EnumNames.Parse<BaselineMethod>("baseline method", Method);
        BaselineRule rule = new BaselineRule(method) { InDayAdjustment = InDayAdjustment, ReferenceFrom = ReferenceFrom, ReferenceTo = ReferenceTo }.Checked();
        return method != BaselineMethod.Reference && (ReferenceFrom ?? ReferenceTo) is not null ? throw new InputException("a reference period goes only with the method reference")
            : ReferenceTo >= day || day.DayNumber - ReferenceFrom?.DayNumber > OldestReferenceDays ? throw new InputException($"the reference period must lie in the two years before {day:O}")
            : rule;
    }
}

/// <param name="Parts">In kWh, by name. They add up to the baseline.</param>
internal sealed record BaselinePoint(DateTime Time, double? BaselineKwh, double? MeteredKwh, IReadOnlyDictionary<string, double?> Parts);

/// <param name="Meanings">What each part is, in plain words.</param>
internal sealed record BaselineReply(string Unit, DateOnly Date, string? SetAside, string Summary, IReadOnlyDictionary<string, string> Meanings, IReadOnlyList<BaselinePoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <summary>The most that a portfolio will deliver in one half-hour, in MW. Null is no limit.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record LimitBody(string? Portfolio = null, string? Time = null, double? UpMw = null, double? DownMw = null)
{
    public static LimitBody From(FlexLimit limit) => new(limit.Portfolio, limit.Time.ToString(), limit.UpMw, limit.DownMw);

    public FlexLimit ToLimit() => UpMw is < 0 or > Reading.LargestMw || DownMw is < 0 or > Reading.LargestMw
        ? throw new InputException("upMw and downMw must be 0 or a positive number of MW")
        : new FlexLimit(Portfolio ?? throw Problems.Missing("portfolio"), HalfHour.Parse(Time ?? throw Problems.Missing("time")), UpMw, DownMw);
}

internal sealed record LimitsReply(IReadOnlyList<LimitBody> Items);
