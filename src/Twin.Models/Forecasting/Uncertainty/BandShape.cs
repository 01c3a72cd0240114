using System.Numerics.Tensors;

namespace Twin.Models;

/// <summary>How far each quantile lies from a forecast. It takes a fifth of the room of the bands themselves.</summary>
/// <param name="offsets">For each of <see cref="Quantiles.Levels"/>, in units of the scale.</param>
/// <param name="skew">As in <see cref="ErrorSamples"/>, like <paramref name="scale"/>.</param>
internal sealed class BandShape(double[] offsets, Series scale, Series skew)
{
    /// <summary>Quantiles about the forecast, which is their median.</summary>
    /// <param name="lowest">The least that the quantity can be.</param>
    public Quantiles Around(Series forecast, double lowest = double.NegativeInfinity, double highest = double.PositiveInfinity)
    {
        (Series size, Series lean) = (scale.Slice(forecast.Range), skew.Length == 0 ? Series.Constant(forecast.Range, 0) : skew.Slice(forecast.Range));
        double[] stretch = new double[forecast.Length];
        return new(offsets.Select(offset =>
        {
            // forecast + offset × size × (1 ± lean)
            double[] band = GC.AllocateUninitializedArray<double>(forecast.Length);
            TensorPrimitives.Multiply(lean.Values, Math.Sign(offset), stretch);
            TensorPrimitives.Multiply(size.Values, offset, band);
            TensorPrimitives.AddMultiply(stretch, 1, band, band);
            TensorPrimitives.Add(forecast.Values, band, band);
            TensorPrimitives.Clamp(band, lowest, highest, band);
            return new Series(forecast.Start, band);
        }));
    }
}
