namespace Twin.Domain;

/// <summary>The half-hours from <see cref="Start"/> up to, and without, <see cref="End"/>.</summary>
internal readonly record struct HalfHourRange
{
    /// <summary>An end before the start gives an empty range.</summary>
    public HalfHourRange(HalfHour start, HalfHour end) => (Start, End) = (start, HalfHour.Max(start, end));

    public HalfHour Start { get; }

    public HalfHour End { get; }

    public int Length => End - Start;

    public bool IsEmpty => Length == 0;

    public IEnumerable<HalfHour> Times => Enumerable.Range(Start.Index, Length).Select(index => new HalfHour(index));

    /// <summary>The UTC days that the range touches.</summary>
    public IEnumerable<int> UtcDays => Enumerable.Range(Start.UtcDay, IsEmpty ? 0 : (End - 1).UtcDay - Start.UtcDay + 1);

    public static HalfHourRange Of(HalfHour start, int length) => new(start, start + length);

    public static HalfHourRange OfUtcDay(int day) => Of(HalfHour.StartOfDay(day), HalfHour.PerDay);

    public bool Contains(HalfHour time) => time >= Start && time < End;

    public HalfHourRange Intersect(HalfHourRange other) => new(HalfHour.Max(Start, other.Start), HalfHour.Min(End, other.End));

    /// <summary>The smallest range that covers both.</summary>
    public HalfHourRange Cover(HalfHourRange other) =>
        IsEmpty ? other : other.IsEmpty ? this : new(HalfHour.Min(Start, other.Start), HalfHour.Max(End, other.End));

    public override string ToString() => $"{Start} to {End}";
}
