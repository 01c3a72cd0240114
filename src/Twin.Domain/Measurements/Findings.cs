namespace Twin.Domain;

/// <param name="Repair">The value that stands in place of the reading, or NaN for none. Null where the reading is only suspected and still stands.</param>
internal readonly record struct Finding(Fault Fault, double? Repair);

/// <summary>The faults found in a node's own readings. A gap is not among them: the twin leaves it missing. Immutable.</summary>
internal sealed class Findings(IEnumerable<KeyValuePair<HalfHour, Finding>> found)
{
    private readonly Dictionary<HalfHour, Finding> byTime = new(found);

    public static Findings None { get; } = new([]);

    /// <summary>What a cleaner found in the readings within the range.</summary>
    public static Findings Of(Series raw, CleanedSeries cleaned, HalfHourRange range, bool repair) => new(range.Intersect(raw.Range).Times
        .Where(time => cleaned.FaultAt(time) != Fault.None && !double.IsNaN(raw[time]))
        .Select(time => KeyValuePair.Create(time, new Finding(cleaned.FaultAt(time), repair ? cleaned.Mw[time] : null))));

    /// <summary>The findings that <see cref="Mark"/> left in a node's observations.</summary>
    public static Findings In(Observations stored, Node node) => new(stored.Range.Times.Where(time => stored[time].Fault != Fault.None).Select(time =>
    {
        Observation point = stored[time];
        double value = !point.Has(Quality.Measured) ? double.NaN : node.IsGenerator ? point.Generation : point.Net;
        return KeyValuePair.Create(time, new Finding(point.Fault, point.Has(Quality.Repaired) ? value : null));
    }));

    /// <summary>These findings, with those within the range replaced.</summary>
    public Findings Replacing(HalfHourRange range, Findings newer) =>
        new(byTime.Where(pair => !range.Contains(pair.Key)).Concat(newer.byTime.Where(pair => range.Contains(pair.Key))));

    /// <summary>These findings, with the suspicions within the range replaced. A repair stands until the next review.</summary>
    public Findings Suspecting(HalfHourRange range, Findings suspicions) => new(byTime
        .Where(pair => pair.Value.Repair is not null || !range.Contains(pair.Key))
        .UnionBy(suspicions.byTime.Where(pair => range.Contains(pair.Key)), pair => pair.Key));

    public Findings Without(IReadOnlySet<HalfHour> times) => new(byTime.Where(pair => !times.Contains(pair.Key)));

    /// <summary>The UTC days on which the two differ.</summary>
    public IEnumerable<int> DaysUnlike(Findings other) => byTime.Except(other.byTime).Concat(other.byTime.Except(byTime)).Select(pair => pair.Key.UtcDay).Distinct();

    /// <summary>The readings with the repairs in place.</summary>
    public Series Repair(Series raw) => byTime.Count == 0 ? raw : Series.From(raw.Range, time => byTime.GetValueOrDefault(time).Repair ?? raw[time]);

    /// <summary>The observations with each fault named, and flagged as suspect or repaired.</summary>
    public Observations Mark(Observations observations) => byTime.Count == 0 ? observations : new(observations.Range.Start, [.. observations.Range.Times.Select(time =>
        byTime.TryGetValue(time, out Finding finding)
            ? observations[time] with { Fault = finding.Fault, Flags = observations[time].Flags | (finding.Repair is null ? Quality.Suspect : Quality.Repaired) }
            : observations[time])]);
}
