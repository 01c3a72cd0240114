namespace Twin.Domain;

/// <summary>A node's flows in one half-hour, in MW. NaN is missing.</summary>
/// <param name="Generation">All generation at or below the node.</param>
/// <param name="Remainder">At a metered node with children: the net flow that they do not explain.</param>
/// <param name="Fault">What is wrong with the node's own reading.</param>
internal readonly record struct Observation(double Net, double Generation, double Remainder, Quality Flags, Fault Fault = Fault.None)
{
    public static Observation Missing { get; } = new(double.NaN, double.NaN, double.NaN, Quality.None);

    public double Underlying => Net + Generation;

    public bool Has(Quality anyOf) => (Flags & anyOf) != 0;
}

/// <summary>A node's consecutive observations. Any time outside the range is missing. Immutable.</summary>
/// <param name="points">Taken over, not copied: the caller must not change it afterwards.</param>
internal sealed class Observations(HalfHour start, Observation[] points)
{
    public static Observations Empty { get; } = new(default, []);

    public HalfHourRange Range => HalfHourRange.Of(start, points.Length);

    public ReadOnlySpan<Observation> Points => points;

    public Observation this[HalfHour time] => (uint)(time - start) < (uint)points.Length ? points[time - start] : Observation.Missing;

    /// <summary>The parts over exactly this range. Where they overlap, the last one stands, missing values included.</summary>
    public static Observations Joined(HalfHourRange range, params IEnumerable<Observations> parts)
    {
        var result = new Observation[range.Length];
        Array.Fill(result, Observation.Missing);
        foreach (Observations part in parts)
        {
            HalfHourRange shared = range.Intersect(part.Range);
            if (!shared.IsEmpty)
            {
                part.Points.Slice(shared.Start - part.Range.Start, shared.Length).CopyTo(result.AsSpan(shared.Start - range.Start));
            }
        }

        return new Observations(range.Start, result);
    }

    /// <summary>The observations over exactly this range, padded with missing ones.</summary>
    public Observations Slice(HalfHourRange range) => range == Range ? this : Joined(range, this);

    /// <summary>
    /// Modelled generation is stored a day ahead, ready for the readings that it will be added to. Until its half-hour has
    /// ended, or a meter has read it, it is not an observation.
    /// </summary>
    public bool IsObserved(HalfHour time, HalfHour now) => time < now || this[time].Has(Quality.Measured);

    public Series Select(Func<Observation, double> valueOf) => new(start, Array.ConvertAll(points, p => valueOf(p)));

    public bool SameAs(Observations other) => Range == other.Range && Points.SequenceEqual(other.Points);
}
