namespace Twin.Models;

/// <summary>An error in MW: a multiple of some samples, which tie it to other errors, and a rest that is tied to none. Missing is zero.</summary>
/// <param name="Samples">With a root mean square of 1.</param>
/// <param name="Scale">Negative where the error takes back part of another.</param>
/// <param name="Variance">Of the rest. It too is negative where part of another's is taken back.</param>
internal sealed record ErrorPart(Series Samples, Series Scale, Series Variance)
{
    public static ErrorPart None { get; } = new(Series.Empty, Series.Empty, Series.Empty);

    /// <summary>The variance of a sum of parts, each with its sign.</summary>
    public static Func<HalfHour, double> VarianceOf(params (ErrorPart Part, int Sign)[] parts)
    {
        (Series A, Series B, double Tie)[] pairs = [..
            from a in parts.Index()
            from b in parts.Take(a.Index + 1).Index()
            where a.Item.Part.Scale.Length > 0 && b.Item.Part.Scale.Length > 0
            select (a.Item.Part.Scale, b.Item.Part.Scale, a.Index == b.Index ? 1 : 2 * a.Item.Sign * b.Item.Sign * a.Item.Part.CorrelationWith(b.Item.Part.Samples))];
        return time =>
        {
            double sum = 0;
            foreach ((Series a, Series b, double tie) in pairs)
            {
                sum += tie * a.OrZero(time) * b.OrZero(time);
            }

            foreach ((ErrorPart part, _) in parts)
            {
                sum += part.Variance.OrZero(time);
            }

            return Math.Max(0, sum);
        };
    }

    /// <summary>Over the factor's range.</summary>
    public ErrorPart Times(Series factor) => new(
        Samples,
        Scale.Length == 0 ? Scale : Series.From(factor.Range, time => Scale.OrZero(time) * factor[time]),
        Variance.Length == 0 ? Variance : Series.From(factor.Range, time => Variance.OrZero(time) * factor[time] * factor[time]));

    /// <summary>What must be added to make this error 1 + factor times as large.</summary>
    public ErrorPart Growth(Series factor) => Times(factor) with { Variance = Variance.Length == 0 ? Variance : Series.From(factor.Range, time => Variance.OrZero(time) * factor[time] * (2 + factor[time])) };

    /// <summary>The sum keeps the variance exactly. Its samples lie between the two, and what they cannot carry joins the rest.</summary>
    public ErrorPart Plus(ErrorPart other)
    {
        Series rest = Energy.Sum([Variance, other.Variance]);
        (double mine, double theirs) = (ErrorSamples.RootMeanSquare(Scale), ErrorSamples.RootMeanSquare(other.Scale));
        if (mine == 0 || theirs == 0 || Samples.SameAs(other.Samples))
        {
            return new ErrorPart(mine == 0 ? other.Samples : Samples, Energy.Sum([Scale, other.Scale]), rest);
        }

        double tie = CorrelationWith(other.Samples);
        Series mixed = Energy.Sum([Samples.Map(value => mine * value), other.Samples.Map(value => Math.CopySign(theirs, tie) * value)]);
        double size = ErrorSamples.RootMeanSquare(mixed), toMine = CorrelationWith(mixed), toTheirs = other.CorrelationWith(mixed);
        Series scale = Series.From(Scale.Range.Cover(other.Scale.Range), time => (toMine * Scale.OrZero(time)) + (toTheirs * other.Scale.OrZero(time)));
        Func<HalfHour, double> tied = VarianceOf((this with { Variance = Series.Empty }, 1), (other with { Variance = Series.Empty }, 1));
        return new ErrorPart(mixed.Map(value => value / size), scale, Energy.Sum([rest, Series.From(scale.Range, time => Math.Max(0, tied(time) - (scale[time] * scale[time])))]));
    }

    private double CorrelationWith(Series others) => ErrorSamples.Correlation(Samples, others);
}
