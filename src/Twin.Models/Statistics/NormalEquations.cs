using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Twin.Models;

/// <summary>X'WX, X'Wy and y'Wy, accumulated from sparse rows.</summary>
internal sealed class NormalEquations(SparseDesign design)
{
    private readonly int width = design.CoefficientAt.Length;

    // Over unrolled positions. A product of two different blocks is held once, and a block's with itself at half weight,
    // so that this matrix plus its transpose is the whole.
    private readonly double[] halfGram = new double[design.CoefficientAt.Length * design.CoefficientAt.Length];
    private readonly double[] moments = new double[design.CoefficientAt.Length];

    public double SumOfSquares { get; private set; }

    public double TotalWeight { get; private set; }

    /// <summary>A negative weight takes back part of a row that was added before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int row, double response, double weight)
    {
        int count = design.Load(row);
        int[] positions = design.Positions;
        Vector256<double>[] blocks = design.Blocks;
        SumOfSquares += weight * response * response;
        TotalWeight += weight;
        for (int a = 0; a < count; a++)
        {
            Vector256<double> weighted = blocks[a] * weight;
            AddTo(ref moments[positions[a]], weighted * response);
            Vector256<double> w0 = Vector256.Create(weighted[0]), w1 = Vector256.Create(weighted[1]);
            Vector256<double> w2 = Vector256.Create(weighted[2]), w3 = Vector256.Create(weighted[3]);
            ref double line = ref MemoryMarshal.GetReference(halfGram.AsSpan(positions[a] * width, SplineBasis.Support * width));
            for (int b = a; b < count; b++)
            {
                Vector256<double> other = b == a ? blocks[b] * 0.5 : blocks[b];
                ref double cell = ref Unsafe.Add(ref line, positions[b]);
                AddTo(ref cell, w0 * other);
                AddTo(ref Unsafe.Add(ref cell, width), w1 * other);
                AddTo(ref Unsafe.Add(ref cell, 2 * width), w2 * other);
                AddTo(ref Unsafe.Add(ref cell, 3 * width), w3 * other);
            }
        }
    }

    /// <summary>X'WX, row by row, and X'Wy, over the model's coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Gram, double[] Moments) Fold()
    {
        int size = design.Coefficients;
        int[] at = design.CoefficientAt;
        double[] gram = new double[size * size], folded = new double[size];
        for (int i = 0; i < width; i++)
        {
            folded[at[i]] += moments[i];
            for (int j = Math.Max(0, i - SplineBasis.Support); j < width; j++)
            {
                gram[(at[i] * size) + at[j]] += halfGram[(i * width) + j];
                gram[(at[j] * size) + at[i]] += halfGram[(i * width) + j];
            }
        }

        return (gram, folded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(ref double target, Vector256<double> values) => (Vector256.LoadUnsafe(ref target) + values).StoreUnsafe(ref target);
}
