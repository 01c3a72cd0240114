using System.Runtime.CompilerServices;

namespace Twin.Domain;

/// <summary>Consecutive half-hourly values. NaN is a missing value, as is any time outside the range. Immutable.</summary>
/// <param name="values">Taken over, not copied: the caller must not change it afterwards.</param>
internal sealed class Series(HalfHour start, double[] values)
{
    public static Series Empty { get; } = new(default, []);

    public HalfHour Start => start;

    public HalfHourRange Range => HalfHourRange.Of(start, values.Length);

    public int Length => values.Length;

    public ReadOnlySpan<double> Values => values;

    public double this[HalfHour time]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)(time.Index - start.Index) < (uint)values.Length ? values[time.Index - start.Index] : double.NaN;
    }

    public static Series Constant(HalfHourRange range, double value) => new(range.Start, Filled(range.Length, value));

    public static Series From(HalfHourRange range, Func<HalfHour, double> valueAt)
    {
        double[] values = GC.AllocateUninitializedArray<double>(range.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = valueAt(range.Start + i);
        }

        return new Series(range.Start, values);
    }

    /// <summary>An array of missing values.</summary>
    public static double[] Missing(int length) => Filled(length, double.NaN);

    /// <summary>The layers over exactly this range. Where several have a value, the last one stands.</summary>
    public static Series Layered(HalfHourRange range, IEnumerable<Series> layers)
    {
        double[] result = Missing(range.Length);
        foreach (Series layer in layers)
        {
            HalfHourRange shared = range.Intersect(layer.Range);
            for (HalfHour time = shared.Start; time < shared.End; time++)
            {
                if (!double.IsNaN(layer[time]))
                {
                    result[time - range.Start] = layer[time];
                }
            }
        }

        return new Series(range.Start, result);
    }

    /// <summary>The values over exactly this range, padded with missing ones.</summary>
    public Series Slice(HalfHourRange range)
    {
        if (range == Range)
        {
            return this;
        }

        double[] result = Missing(range.Length);
        HalfHourRange shared = range.Intersect(Range);
        if (!shared.IsEmpty)
        {
            values.AsSpan(shared.Start - start, shared.Length).CopyTo(result.AsSpan(shared.Start - range.Start));
        }

        return new Series(range.Start, result);
    }

    /// <summary>The part inside the range, with no padding.</summary>
    public Series Within(HalfHourRange range) => Slice(range.Intersect(Range));

    /// <summary>From the first value to the last; empty when there is none.</summary>
    public HalfHourRange KnownRange()
    {
        int first = Array.FindIndex(values, v => !double.IsNaN(v));
        return first < 0 ? default : new(start + first, start + Array.FindLastIndex(values, v => !double.IsNaN(v)) + 1);
    }

    public int CountKnown() => values.Count(v => !double.IsNaN(v));

    public Series Map(Func<double, double> map)
    {
        double[] mapped = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < mapped.Length; i++)
        {
            mapped[i] = map(values[i]);
        }

        return new Series(start, mapped);
    }

    /// <summary>The same range and values, with missing equal to missing.</summary>
    public bool SameAs(Series other) => Range == other.Range && Values.SequenceEqual(other.Values);

    private static double[] Filled(int length, double value)
    {
        double[] values = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(values, value);
        return values;
    }
}
