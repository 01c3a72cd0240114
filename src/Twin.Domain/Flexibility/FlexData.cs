namespace Twin.Domain;

/// <summary>Units, their meter readings and their portfolios' events, as a case or an import brings them.</summary>
/// <param name="Meters">Half-hourly kWh, by unit id.</param>
internal sealed record FlexData(IReadOnlyList<FlexUnit> Units, IReadOnlyDictionary<string, Series> Meters, IReadOnlyList<PortfolioEvent> Events)
{
    public static FlexData Empty { get; } = new([], new Dictionary<string, Series>(), []);

    public bool IsEmpty => Units.Count + Meters.Count + Events.Count == 0;

    /// <summary>From the first reading to the last.</summary>
    public HalfHourRange Measured => Meters.Values.Aggregate(default(HalfHourRange), (range, kwh) => range.Cover(kwh.Range));

    /// <summary>What a unit used itself: its meter less those behind it. It is missing where one of them is, from that one's first reading on.</summary>
    /// <param name="behind">Each from its first reading.</param>
    public static Series OwnUse(Series meter, IEnumerable<Series> behind) =>
        behind.Where(inner => inner.Length > 0).Aggregate(meter, (left, inner) => Series.From(left.Range, time => time < inner.Start ? left[time] : left[time] - inner[time]));

    /// <summary>Where both have a unit or a reading, the later one stands.</summary>
    public FlexData With(FlexData later) => new(
        [.. later.Units.Concat(Units).DistinctBy(unit => unit.Id)],
        Meters.Concat(later.Meters).GroupBy(pair => pair.Key, pair => pair.Value).ToDictionary(unit => unit.Key, unit => unit.Aggregate((a, b) => Series.Layered(a.Range.Cover(b.Range), [a, b]))),
        [.. Events.Union(later.Events)]);
}
