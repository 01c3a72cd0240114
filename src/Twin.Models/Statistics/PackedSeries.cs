using System.Numerics.Tensors;

namespace Twin.Models;

/// <summary>Series over one range, at two bytes a value: within 1/65,000 of their spread. Immutable.</summary>
internal sealed class PackedSeries
{
    private const ushort Missing = ushort.MaxValue;

    private readonly double lowest, step;
    private readonly ushort[] codes;

    private PackedSeries(HalfHourRange range, double lowest, double step, ushort[] codes) => (Range, this.lowest, this.step, this.codes) = (range, lowest, step, codes);

    public HalfHourRange Range { get; }

    public int Count => codes.Length / Math.Max(1, Range.Length);

    public double this[int series, HalfHour time] =>
        Range.Contains(time) && codes[(series * Range.Length) + (time - Range.Start)] is not Missing and var code ? lowest + (code * step) : double.NaN;

    public Series this[int series]
    {
        get
        {
            double[] values = GC.AllocateUninitializedArray<double>(Range.Length);
            ReadOnlySpan<ushort> mine = codes.AsSpan(series * values.Length, values.Length);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = mine[i] == Missing ? double.NaN : lowest + (mine[i] * step);
            }

            return new Series(Range.Start, values);
        }
    }

    public static PackedSeries Of(HalfHourRange range, params IReadOnlyList<Series> series)
    {
        (double lowest, double highest) = (double.NaN, double.NaN);
        Series[] slices = [.. series.Select(one => one.Slice(range))];
        foreach (Series slice in range.IsEmpty ? [] : slices)
        {
            (lowest, highest) = (double.MinNumber(lowest, TensorPrimitives.MinNumber(slice.Values)), double.MaxNumber(highest, TensorPrimitives.MaxNumber(slice.Values)));
        }

        double step = (highest - lowest) / (Missing - 1);
        var codes = new ushort[slices.Length * range.Length];
        for (int i = 0; i < slices.Length; i++)
        {
            ReadOnlySpan<double> values = slices[i].Values;
            for (int j = 0; j < values.Length; j++)
            {
                codes[(i * values.Length) + j] = double.IsNaN(values[j]) ? Missing : step > 0 ? (ushort)double.ConvertToIntegerNative<int>(((values[j] - lowest) / step) + 0.5) : default;
            }
        }

        return new PackedSeries(range, lowest, step, codes);
    }

    public static PackedSeries Read(BinaryReader reader) => new(reader.ReadRange(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadArray<ushort>());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Range);
        writer.Write(lowest);
        writer.Write(step);
        writer.WriteArray<ushort>(codes);
    }
}
