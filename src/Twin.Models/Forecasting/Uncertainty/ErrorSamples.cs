namespace Twin.Models;

/// <summary>
/// How a forecast may miss: past day-ahead errors, each divided by its expected size, and the size to expect in each
/// half-hour of the forecast. Samples keep their calendar time, so those of two nodes show how they miss together.
/// </summary>
internal sealed class ErrorSamples
{
    /// <summary>The days of errors that are kept.</summary>
    public const int Days = 56;

    /// <summary>A few weeks of correlated errors show less than the whole spread of the next ones.</summary>
    private const double Widening = 1.06;

    /// <summary>Pareto tails take over beyond the 10% and 90% quantiles. Errors come in runs, so it takes many to show a tail's shape.</summary>
    private const double TailShare = 0.1, TailPriorCount = 100;

    private readonly Series samples, scale, skew;

    /// <param name="samples">Actual minus forecast, in units of the scale. NaN where unknown.</param>
    /// <param name="scale">MW, with no value missing.</param>
    /// <param name="skew">From -1 to 1: errors above the forecast have 1 + skew times the scale, and those below 1 - skew. Null or empty for none.</param>
    public ErrorSamples(Series samples, Series scale, Series? skew = null) => (this.samples, this.scale, this.skew) = (Compact(samples), Compact(scale), Compact(skew ?? Series.Empty));

    public static ErrorSamples Read(BinaryReader reader) => new(reader.ReadCompactSeries(), reader.ReadCompactSeries(), reader.ReadCompactSeries());

    /// <summary>For each level, how far its quantile is from the median, in units of the scale.</summary>
    public static Func<double, double> OffsetsOf(Series samples)
    {
        var distribution = new TailedDistribution(samples.Values, TailShare, TailPriorCount);
        return level => Widening * (distribution.Quantile(level) - distribution.Quantile(0.5));
    }

    /// <summary>Rounds to the precision that is stored, so that a stored copy behaves exactly like its original.</summary>
    public static Series Compact(Series series)
    {
        foreach (double value in series.Values)
        {
            if ((float)value != value && !double.IsNaN(value))
            {
                return series.Map(exact => (float)exact);
            }
        }

        return series;
    }

    /// <summary>The errors of a sum over the range; null for no parts. Beyond its own range a part keeps its last day's scale.</summary>
    public static ErrorSamples? Sum(IEnumerable<ErrorSamples> parts, HalfHourRange range) =>
        parts.Select(part => part.Over(range)).Aggregate((ErrorSamples?)null, (sum, part) => sum?.Plus(part) ?? part);

    /// <summary>The mean product of the two errors a day ahead, in MW².</summary>
    public static double Covariance(ErrorSamples a, ErrorSamples b) => Correlation(a.samples, b.samples) * RootMeanSquare(a.samples) * RootMeanSquare(b.samples)
        * HalfHourRange.OfUtcDay(a.scale.Start.UtcDay + 1).Times.Average(time => a.scale.NearestDay(time) * b.scale.NearestDay(time));

    public ErrorPart ToPart() => RootMeanSquare(samples) is > 0 and var size ? new(samples.Map(value => value / size), scale.Map(value => value * size), Series.Empty) : ErrorPart.None;

    public ErrorSamples Negated() => new(samples.Map(value => -value), scale, skew.Map(value => -value));

    /// <param name="factor">Not negative.</param>
    public ErrorSamples Times(Func<HalfHour, double> factor) => new(samples, Series.From(scale.Range, time => scale[time] * factor(time)), skew);

    /// <summary>These errors with an independent one of the given size, in MW.</summary>
    public ErrorSamples WidenedBy(Func<HalfHour, double> deviation) => RootMeanSquare(samples) is > 0 and var size
        ? new(samples, Series.From(scale.Range, time => double.Hypot(scale[time], deviation(time) / size)), skew)
        : this;

    public BandShape ToBandShape() => new([.. Quantiles.Levels.Select(OffsetsOf(samples))], scale, skew);

    public void Write(BinaryWriter writer)
    {
        writer.WriteCompact(samples);
        writer.WriteCompact(scale);
        writer.WriteCompact(skew);
    }

    private double SkewAt(HalfHour time) => skew.Length == 0 ? 0 : skew[time];

    private ErrorSamples Over(HalfHourRange range) =>
        range == scale.Range ? this : new(samples, Series.From(range, scale.NearestDay), skew.Length == 0 ? null : Series.From(range, skew.NearestDay));

    /// <summary>
    /// Adds the samples time by time, each at the size that it has a day ahead. The scale of the sum follows from the two
    /// scales and the correlation of the samples.
    /// </summary>
    private ErrorSamples Plus(ErrorSamples other)
    {
        double mine = RootMeanSquare(samples), theirs = RootMeanSquare(other.samples), correlation = Correlation(samples, other.samples);
        if (mine == 0 || theirs == 0)
        {
            return mine == 0 ? other : this;
        }

        Series total = Series.From(scale.Range, time =>
        {
            double a = mine * scale[time], b = theirs * other.scale[time];
            return Math.Sqrt(Math.Max(0, (a * a) + (b * b) + (2 * correlation * a * b)));
        });
        HalfHour dayAhead = scale.Start.UtcMidnight.PlusDays(1);
        HalfHourRange both = samples.Range.Cover(other.samples.Range);
        return new ErrorSamples(Series.From(new(HalfHour.Max(both.Start, both.End.PlusDays(-Days - 2)), both.End), Joint), total, skew.Length + other.skew.Length == 0 ? null : Series.From(scale.Range, Skew));

        // Each part leans the sum by its share of the variance.
        double Skew(HalfHour time)
        {
            double a = mine * mine * scale[time] * scale[time], b = theirs * theirs * other.scale[time] * other.scale[time];
            return a + b > 0 ? ((a * SkewAt(time)) + (b * other.SkewAt(time))) / (a + b) : 0;
        }

        double Joint(HalfHour time)
        {
            HalfHour like = dayAhead + time.OfUtcDay;
            double a = scale[like] > 0 ? samples[time] : double.NaN, b = other.scale[like] > 0 ? other.samples[time] : double.NaN;
            return double.IsNaN(a) ? b / theirs
                : double.IsNaN(b) ? a / mine
                : total[like] > 0 ? ((a * scale[like]) + (b * other.scale[like])) / total[like]
                : double.NaN;
        }
    }

    public static double RootMeanSquare(Series series)
    {
        double sum = 0, count = 0;
        foreach (double value in series.Values)
        {
            (sum, count) = double.IsNaN(value) ? (sum, count) : (sum + (value * value), count + 1);
        }

        return count == 0 ? 0 : Math.Sqrt(sum / count);
    }

    /// <summary>About zero, which is what each forecast claims for its error. 0 where the series share no time.</summary>
    public static double Correlation(Series a, Series b)
    {
        double ab = 0, aa = 0, bb = 0;
        HalfHourRange shared = a.Range.Intersect(b.Range);
        for (HalfHour time = shared.Start; time < shared.End; time++)
        {
            double x = a[time], y = b[time];
            if (!double.IsNaN(x + y))
            {
                (ab, aa, bb) = (ab + (x * y), aa + (x * x), bb + (y * y));
            }
        }

        return aa * bb > 0 ? ab / Math.Sqrt(aa * bb) : 0;
    }
}
