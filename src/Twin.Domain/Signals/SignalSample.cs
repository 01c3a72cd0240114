namespace Twin.Domain;

/// <summary>A signal's value from a moment on. NaN is bad quality: the value is unknown from then, and is never zero.</summary>
/// <param name="Ticks">Of UTC, as <see cref="DateTime"/> counts them.</param>
/// <param name="Estimated">A settlement estimate, which an actual value replaces and which never replaces one.</param>
internal readonly record struct SignalSample(long Ticks, double Value, bool Estimated = false)
{
    public HalfHour HalfHour => HalfHour.Containing(new DateTimeOffset(Ticks, TimeSpan.Zero));

    /// <summary>Of two samples for one moment, whether this later arrival takes the place of the earlier.</summary>
    public bool Replaces(SignalSample earlier) => earlier.Estimated || !Estimated || double.IsNaN(earlier.Value);
}

/// <summary>Turns samples into half-hourly means.</summary>
internal static class TimeWeighting
{
    /// <summary>
    /// Each value holds until the next sample, or until it is stale. A half-hour's mean weights values by how long they
    /// held, and is missing where less than half of it is covered.
    /// </summary>
    /// <param name="samples">In order of time, without repeats.</param>
    public static Series HalfHourMeans(ReadOnlySpan<SignalSample> samples, TimeSpan staleAfter, HalfHourRange range)
    {
        long start = range.Start.Start.UtcTicks, end = range.End.Start.UtcTicks, length = HalfHour.Duration.Ticks;
        double[] means = new double[range.Length], covered = new double[range.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            (long from, double value, _) = samples[k];
            long until = Math.Min(end, Math.Min(from + staleAfter.Ticks, k + 1 < samples.Length ? samples[k + 1].Ticks : long.MaxValue));
            for (from = Math.Max(from, start); from < until && !double.IsNaN(value);)
            {
                int i = (int)((from - start) / length);
                long to = Math.Min(until, start + ((i + 1) * length));

                // A running mean gives a value that held throughout back exactly.
                covered[i] += to - from;
                means[i] += (value - means[i]) * ((to - from) / covered[i]);
                from = to;
            }
        }

        for (int i = 0; i < means.Length; i++)
        {
            means[i] = 2 * covered[i] >= length ? means[i] : double.NaN;
        }

        return new Series(range.Start, means);
    }
}
