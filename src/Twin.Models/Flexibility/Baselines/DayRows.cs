using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twin.Models;

/// <summary>Arithmetic on rows of whole days, whose 48 values fill vectors of any width exactly.</summary>
internal static class DayRows
{
    public const int Width = HalfHour.PerDay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(this double[] rows, int row) => rows.AsSpan(row * Width, Width);

    /// <summary>Adds a multiple of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> total, double weight, ReadOnlySpan<double> values) => Mix(total, 1, total, weight, values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> result, double weight, ReadOnlySpan<double> values) => Mix(result, weight, values, 0, values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mix(Span<double> result, double firstWeight, ReadOnlySpan<double> first, double secondWeight, ReadOnlySpan<double> second)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(result);
        ReadOnlySpan<Vector<double>> a = Vectors(first), b = Vectors(second);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = (firstWeight * a[i]) + (secondWeight * b[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Span<double> values, ReadOnlySpan<double> factors)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> by = Vectors(factors);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] *= by[i];
        }
    }

    /// <summary>NaN where any value is missing.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        Vector<double> sum = Vector<double>.Zero;
        foreach (Vector<double> some in Vectors(values))
        {
            sum += some;
        }

        return Vector.Sum(sum) / values.Length;
    }

    /// <summary>The lowest and the highest of the values and zero. Missing values are passed over.</summary>
    public static (double Lowest, double Highest) Extremes(ReadOnlySpan<double> values)
    {
        Vector<double> lowest = Vector<double>.Zero, highest = Vector<double>.Zero;
        foreach (Vector<double> some in Vectors(values))
        {
            (lowest, highest) = (Vector.MinNumber(lowest, some), Vector.MaxNumber(highest, some));
        }

        (double low, double high) = (0, 0);
        for (int i = 0; i < Vector<double>.Count; i++)
        {
            (low, high) = (Math.Min(low, lowest[i]), Math.Max(high, highest[i]));
        }

        return (low, high);
    }

    /// <summary>Averages each value of one day with its neighbours, by binomial weights that reach two half-hours each way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Smooth(Span<double> result, ReadOnlySpan<double> values)
    {
        Span<double> padded = stackalloc double[Width + 4];
        values.CopyTo(padded[2..]);
        (padded[0], padded[1], padded[^2], padded[^1]) = (values[1], values[0], values[^1], values[^2]);
        Mix(result, 1 / 16.0, padded, 1 / 16.0, padded[4..]);
        Add(result, 4 / 16.0, padded[1..]);
        Add(result, 6 / 16.0, padded[2..]);
        Add(result, 4 / 16.0, padded[3..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
