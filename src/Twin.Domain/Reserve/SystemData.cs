namespace Twin.Domain;

/// <summary>The forecasts, outturns and unit data from which the system's reserve is set.</summary>
/// <param name="Classes">By unit id.</param>
/// <param name="Segments">By unit id.</param>
internal sealed record SystemData(IReadOnlyList<SystemSeries> Series, IReadOnlyDictionary<string, UnitClass> Classes, IReadOnlyDictionary<string, UnitSegment[]> Segments)
{
    public static SystemData Empty { get; } = new([], new Dictionary<string, UnitClass>(), new Dictionary<string, UnitSegment[]>());

    public bool IsEmpty => Series.Count + Classes.Count + Segments.Count == 0;

    /// <summary>From the first half-hour with an outturn or a meter reading to the last.</summary>
    public HalfHourRange Measured => Series.Where(series => series.Issued is null).Select(series => series.Mw.Range)
        .Concat(Segments.Values.SelectMany(unit => unit).Where(segment => segment.Quantity is UnitQuantity.Metered or UnitQuantity.Pn).Select(segment => segment.Range))
        .Aggregate(default(HalfHourRange), (all, one) => all.Cover(one));

    public static SystemData Of(IEnumerable<SystemValue> values) => Empty with { Series = SystemValue.ToSeries(values) };

    public static SystemData Of(IEnumerable<(string Unit, UnitSegment Segment)> segments) =>
        Empty with { Segments = segments.GroupBy(one => one.Unit, one => one.Segment).ToDictionary(unit => Node.CheckId("unit", unit.Key), unit => unit.ToArray()) };

    /// <summary>A unit that is not listed is known by Elexon's prefixes.</summary>
    public static UnitClass ClassOf(string unit, IReadOnlyDictionary<string, UnitClass> listed) => listed.TryGetValue(unit, out UnitClass known) ? known
        : unit.StartsWith("I_", StringComparison.Ordinal) ? UnitClass.Interconnector
        : unit.StartsWith("2__", StringComparison.Ordinal) ? UnitClass.Excluded
        : UnitClass.Dispatchable;

    /// <summary>Where both have a value, the other's stands.</summary>
    public SystemData With(SystemData other) => new(
        [.. Series, .. other.Series],
        other.Classes.Concat(Classes).DistinctBy(unit => unit.Key).ToDictionary(),
        Segments.Concat(other.Segments).GroupBy(unit => unit.Key).ToDictionary(unit => unit.Key, unit => unit.SelectMany(part => part.Value).ToArray()));

    /// <summary>What is known at the start of <paramref name="now"/> and was not at the start of <paramref name="before"/>.</summary>
    public SystemData KnownSince(HalfHour? before, HalfHour now)
    {
        bool IsNew(HalfHour known) => known <= now && !(known <= before);
        static HalfHour KnownFrom(UnitSegment segment) => segment.Notified == UnitSegment.Untimed ? segment.Range.End : HalfHour.FirstFrom(DateTimeOffset.FromUnixTimeSeconds(segment.Notified));
        return new SystemData(
            [.. Series.Where(series => series.Issued is not { } issued || IsNew(issued))
                .Select(series => series.Issued is null ? series with { Mw = series.Mw.Within(new HalfHourRange(before ?? HalfHour.Supported.Start, now)) } : series).Where(series => series.Mw.Length > 0)],
            before is null ? Classes : Empty.Classes,
            Segments.Select(unit => (unit.Key, Value: Array.FindAll(unit.Value, segment => IsNew(KnownFrom(segment))))).Where(unit => unit.Value.Length > 0).ToDictionary());
    }
}
