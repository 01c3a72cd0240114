using System.Runtime.CompilerServices;
using static Twin.Models.VectorKernels;

namespace Twin.Models;

/// <summary>
/// Solves a positive definite system and gives single entries of its inverse, in reused memory. The smoothing search
/// needs both at every step, which with MathNet's scalar routines would take most of a fit's time.
/// </summary>
internal sealed class CholeskyWorkspace(int size)
{
    // Row i holds column i of the inverse of the lower factor, from the diagonal on.
    private readonly double[] inverseFactor = new double[size * size];

    /// <summary>The matrix, row by row. <see cref="Factorise"/> overwrites its lower triangle.</summary>
    public double[] Matrix { get; } = new double[size * size];

    /// <exception cref="ArithmeticException">The matrix is not positive definite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise()
    {
        double[] lower = Matrix, reciprocals = new double[size];
        for (int j = 0; j < size; j++)
        {
            double pivot = lower[(j * size) + j] - Dot(ref lower[j * size], ref lower[j * size], j);
            reciprocals[j] = pivot > 0 ? 1 / Math.Sqrt(pivot) : throw new ArithmeticException("the matrix is not positive definite");
            for (int i = j + 1; i < size; i++)
            {
                lower[(i * size) + j] = (lower[(i * size) + j] - Dot(ref lower[i * size], ref lower[j * size], j)) * reciprocals[j];
            }
        }

        for (int i = 0; i < size; i++)
        {
            inverseFactor[(i * size) + i] = reciprocals[i];
            for (int j = 0; j < i; j++)
            {
                inverseFactor[(j * size) + i] = -Dot(ref lower[(i * size) + j], ref inverseFactor[(j * size) + j], i - j) * reciprocals[i];
            }
        }
    }

    public double InverseAt(int row, int column)
    {
        int from = Math.Max(row, column);
        return Dot(ref inverseFactor[(row * size) + from], ref inverseFactor[(column * size) + from], size - from);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double[] right)
    {
        double[] forward = new double[size], solution = new double[size];
        for (int i = 0; i < size; i++)
        {
            forward[i] = (right[i] - Dot(ref Matrix[i * size], ref forward[0], i)) * inverseFactor[(i * size) + i];
        }

        for (int i = 0; i < size; i++)
        {
            solution[i] = Dot(ref inverseFactor[(i * size) + i], ref forward[i], size - i);
        }

        return solution;
    }
}
