namespace Twin.Models;

/// <summary>A model's <see cref="ForecastCurves"/> before their bands are drawn, for those who keep many.</summary>
internal sealed class CompactCurves
{
    private readonly HalfHourRange range;
    private readonly Series? demand, generation;
    private readonly double capacityMw;

    /// <summary>Of the net flow, or of the export where there is no demand.</summary>
    private readonly BandShape shape;

    /// <param name="capacityMw">As in <see cref="SharedForecast"/>.</param>
    public CompactCurves(Flows flows, HalfHourRange range, double capacityMw)
    {
        (this.range, this.capacityMw, demand, generation) = (range, capacityMw, flows.Demand?.Mw, flows.Generation?.Mw);
        ErrorSamples errors = flows.Demand is null ? flows.Generation!.Errors : ErrorSamples.Sum(((ErrorSamples?[])[flows.Demand.Errors, flows.Generation?.Errors.Negated()]).OfType<ErrorSamples>(), range)!;
        shape = errors.ToBandShape();
    }

    public ForecastCurves Expand()
    {
        (Series used, Series made) = (demand ?? Series.Constant(range, 0), generation ?? Series.Constant(range, 0));
        return new ForecastCurves(used, made, demand is null
            ? shape.Around(made, double.IsFinite(capacityMw) ? 0 : Math.Min(0, made.Values.ToArray().Min()), capacityMw).Negated()
            : shape.Around(used.Slice(range).Minus(made)));
    }
}
