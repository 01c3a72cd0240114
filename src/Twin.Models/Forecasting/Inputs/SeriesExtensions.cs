using System.Numerics;
using System.Numerics.Tensors;

namespace Twin.Models;

internal static class SeriesExtensions
{
    /// <summary>The value at the time or, outside the series, at the same time of its nearest day.</summary>
    public static double NearestDay(this Series series, HalfHour time)
    {
        HalfHourRange range = series.Range;
        return series[
            time >= range.End ? time.PlusDays(-1 - ((time - range.End) / HalfHour.PerDay))
            : time < range.Start ? time.PlusDays(1 + ((range.Start - time - 1) / HalfHour.PerDay))
            : time];
    }

    public static double OrZero(this Series series, HalfHour time) => series[time] is var value and not double.NaN ? value : 0;

    /// <summary>Time by time, with a missing value adding nothing.</summary>
    public static Series SumOfKnown(HalfHourRange range, IEnumerable<Series> parts)
    {
        var total = new double[range.Length];
        foreach (Series part in parts)
        {
            HalfHourRange shared = range.Intersect(part.Range);
            AddKnown(shared.IsEmpty ? [] : part.Values.Slice(shared.Start - part.Start, shared.Length), total.AsSpan(shared.IsEmpty ? 0 : shared.Start - range.Start));
        }

        return new Series(range.Start, total);
    }

    /// <summary>Time by time. Outside its own range a part repeats its nearest day.</summary>
    public static Series Total(HalfHourRange range, IEnumerable<Series> parts) =>
        SumOfKnown(range, parts.Select(part => part.Range == range ? part : Series.From(range, part.NearestDay)));

    /// <summary>Over the range of the first.</summary>
    public static Series Minus(this Series series, Series other)
    {
        double[] difference = GC.AllocateUninitializedArray<double>(series.Length);
        TensorPrimitives.Subtract(series.Values, other.Slice(series.Range).Values, difference);
        return new Series(series.Start, difference);
    }

    public static HalfHour? LastKnown(this Series series) => series.KnownRange() is { IsEmpty: false } known ? known.End - 1 : null;

    /// <summary>The values before the time, from the first known to the last.</summary>
    public static Series KnownBefore(this Series series, HalfHour end)
    {
        Series before = series.Within(new(series.Start, end));
        return before.Within(before.KnownRange());
    }

    private static void AddKnown(ReadOnlySpan<double> values, Span<double> total)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var some = new Vector<double>(values[i..]);
            (new Vector<double>(total[i..]) + Vector.AndNot(some, Vector.IsNaN(some))).CopyTo(total[i..]);
        }

        for (; i < values.Length; i++)
        {
            total[i] += double.IsNaN(values[i]) ? 0 : values[i];
        }
    }
}
