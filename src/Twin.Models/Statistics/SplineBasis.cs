using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Twin.Models;

/// <summary>Cubic B-splines on evenly spaced knots over one column of the data, with a difference penalty.</summary>
/// <param name="Size">The number of coefficients, at least 4.</param>
/// <param name="PenaltyOrder">1 penalises slope, 2 curvature.</param>
/// <param name="Reach">How far beyond either end, as a share of the range, the curve goes on straight before it turns flat.</param>
internal readonly record struct SplineBasis(int Column, double Low, double High, int Size, bool IsCyclic, int PenaltyOrder, double Reach)
{
    /// <summary>The number of splines that are not zero at any one point.</summary>
    public const int Support = 4;

    /// <summary>A cyclic basis is evaluated unrolled: position <c>i</c> belongs to coefficient <c>i % Size</c>.</summary>
    public int UnrolledSize => IsCyclic ? Size + Support - 1 : Size;

    public static SplineBasis Cyclic(int column, double period, int size) => new(column, 0, period, Checked(size), true, 2, 0);

    public static SplineBasis Open(int column, double low, double high, int size, double reach = 0.2) =>
        new(column, low, high > low ? high : low + 1, Checked(size), false, 2, reach);

    /// <summary>A level that wanders, and stays where it was last seen.</summary>
    public static SplineBasis Level(int column, double low, double high, int size) => Open(column, low, high, size, reach: 0) with { PenaltyOrder = 1 };

    /// <summary>The four splines that cover <paramref name="x"/>, which must be finite. They sum to 1.</summary>
    /// <param name="first">The unrolled position of the first of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Evaluate(double x, out int first)
    {
        int intervals = UnrolledSize - Support + 1;
        double share = (x - Low) / (High - Low), beyond = 0;
        if (IsCyclic)
        {
            share -= Math.Floor(share);
        }
        else if (share is < 0 or > 1)
        {
            double edge = share < 0 ? 0 : 1;
            (share, beyond) = (edge, Math.Clamp(share - edge, -Reach, Reach) * intervals);
        }

        first = Math.Min((int)(share * intervals), intervals - 1);
        return Splines((share * intervals) - first, beyond);
    }

    /// <summary>The same for many values, four at a time. One that is not finite gives a position that exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> xs, Span<Vector256<double>> values, Span<int> firsts)
    {
        (int i, double intervals) = (0, UnrolledSize - Support + 1);
        for (; i + 4 <= xs.Length; i += 4)
        {
            Vector256<double> raw = (Vector256.Create(xs[i..]) - Vector256.Create(Low)) / Vector256.Create(High - Low);
            Vector256<double> share = IsCyclic ? raw - Vector256.Floor(raw) : Vector256.ClampNative(raw, Vector256<double>.Zero, Vector256<double>.One);
            Vector256<double> beyond = IsCyclic ? Vector256<double>.Zero : Vector256.ClampNative(raw - share, Vector256.Create(-Reach), Vector256.Create(Reach)) * intervals;
            Vector256<double> first = Vector256.MinNative(Vector256.Floor(share * intervals), Vector256.Create(intervals - 1)) & Vector256.Equals(share, share), u = (share * intervals) - first;
            Vector128.ConvertToInt32Native(Vector128.Narrow(first.GetLower(), first.GetUpper())).CopyTo(firsts[i..]);
            (values[i], values[i + 1], values[i + 2], values[i + 3]) = (Splines(u[0], beyond[0]), Splines(u[1], beyond[1]), Splines(u[2], beyond[2]), Splines(u[3], beyond[3]));
        }

        for (; i < xs.Length; i++)
        {
            values[i] = Evaluate(xs[i], out firsts[i]);
        }
    }

    /// <summary>D'D, where D takes the differences of neighbouring coefficients.</summary>
    public double[,] Penalty()
    {
        double[] stencil = PenaltyOrder == 1 ? [-1, 1] : [1, -2, 1];
        var penalty = new double[Size, Size];
        for (int row = 0; row < (IsCyclic ? Size : Size - PenaltyOrder); row++)
        {
            for (int i = 0; i < stencil.Length; i++)
            {
                for (int j = 0; j < stencil.Length; j++)
                {
                    penalty[(row + i) % Size, (row + j) % Size] += stencil[i] * stencil[j];
                }
            }
        }

        return penalty;
    }

    /// <param name="u">How far through its interval the point is.</param>
    /// <param name="beyond">How many intervals past the end it is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Splines(double u, double beyond)
    {
        Vector256<double> cubic = Vector256.Create(-1.0, 3, -3, 1), square = Vector256.Create(3.0, -6, 3, 0), linear = Vector256.Create(-3.0, 0, 3, 0);
        Vector256<double> value = (((((cubic * u) + square) * u) + linear) * u) + Vector256.Create(1.0, 4, 1, 0);
        if (beyond != 0)
        {
            value += ((((cubic * (3 * u)) + (square * 2)) * u) + linear) * beyond;
        }

        return value * (1.0 / 6);
    }

    private static int Checked(int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, Support);
        return size;
    }
}
