using MathNet.Numerics.Distributions;

namespace Twin.Models;

/// <summary>A node's best forecast, as far as a scenario needs it.</summary>
/// <param name="Bands">Of the net flow, at <see cref="Quantiles.Levels"/>.</param>
internal sealed record Basis(HalfHour Issued, Provenance Provenance, Delta Flow, Series[] Bands)
{
    private static readonly double[] NormalScores = [.. Quantiles.Levels.Select(level => Normal.InvCDF(0, 1, level))];

    public HalfHourRange Range => HalfHourRange.Of(Issued, NodeForecast.Horizon);

    public static Basis Of(SharedForecast latest) => Of(latest.Issued, latest.Provenance, latest.CurvesOf(ForecastModel.Best).Expand(), latest);

    /// <param name="latest">Lends its errors, which a kept run does not have.</param>
    public static Basis Of(HalfHour issued, Provenance provenance, ForecastCurves curves, SharedForecast? latest)
    {
        ErrorPart Errors(UncertainCurve? curve) => curve?.Errors.ToPart() is { Scale.Length: > 0 } part ? part with { Scale = Series.From(curves.Underlying.Range, part.Scale.NearestDay) } : ErrorPart.None;
        Flows? flows = latest?.Flows[ForecastModel.Best];
        return new Basis(issued, provenance, new Delta(curves.Underlying, curves.Generation, Errors(flows?.Demand), Errors(flows?.Generation)), [.. Quantiles.Levels.Select((_, level) => curves.Bands[level])]);
    }

    /// <summary>
    /// The forecast with a change. Its bands keep their shape and are stretched as the variance is, so they are the live ones
    /// wherever nothing changes.
    /// </summary>
    public ForecastCurves With(Delta change, Node node)
    {
        Func<HalfHour, double> before = ErrorPart.VarianceOf((Flow.DemandError, 1), (Flow.GenerationError, -1));
        Func<HalfHour, double> after = ErrorPart.VarianceOf((Flow.DemandError, 1), (Flow.GenerationError, -1), (change.DemandError, 1), (change.GenerationError, -1));
        double[][] bands = [.. Bands.Select(band => band.Values.ToArray())];
        foreach (HalfHour time in change.Range.Intersect(Range).Times)
        {
            (double was, double now, double net) = (before(time), after(time), Flow.NetAt(time));
            for (int level = 0; level < bands.Length; level++)
            {
                double offset = was > 1e-6 * now ? (Bands[level][time] - net) * Math.Sqrt(now / was) : NormalScores[level] * Math.Sqrt(now);
                bands[level][time - Issued] = Math.Min(node.IsGenerator ? 0 : double.PositiveInfinity, net + change.NetAt(time) + offset);
            }
        }

        return new ForecastCurves(
            Series.From(Range, time => Flow.Demand[time] + change.Demand.OrZero(time)),
            Series.From(Range, time => Flow.Generation[time] + change.Generation.OrZero(time)),
            new Quantiles(bands.Select(band => new Series(Issued, band))));
    }
}
