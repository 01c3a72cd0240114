using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Twin.Models;

/// <summary>
/// The design matrix, one row at a time. A row is a few blocks of four adjacent values, in rising order of position.
/// To keep them adjacent, cyclic terms are unrolled and constants padded; <see cref="CoefficientAt"/> maps them back.
/// </summary>
internal sealed class SparseDesign
{
    private const int RowsAtOnce = 48;

    private readonly Part[] parts;
    private readonly SplineBasis[] bases;
    private readonly double[][] columns;
    private readonly Vector256<double>[] basisValues;
    private readonly int[] basisFirsts;

    /// <param name="columns">The data, by column and then by row. Only the columns that the terms name are read.</param>
    public SparseDesign(IReadOnlyList<Term> terms, double[][] columns)
    {
        this.columns = columns;
        bases = [.. terms.SelectMany(term => term.Margins).Distinct()];
        basisValues = new Vector256<double>[bases.Length];
        basisFirsts = new int[bases.Length];
        parts = new Part[terms.Count];
        List<int> coefficientAt = [];
        for (int t = 0; t < terms.Count; t++)
        {
            Term term = terms[t];
            int start = coefficientAt.Count;
            Unroll(term, Coefficients, coefficientAt);
            Coefficients += term.Size;
            parts[t] = new Part(
                start,
                (coefficientAt.Count - start) / term.Levels,
                term.Margins.Length == 2 ? Array.IndexOf(bases, term.Margins[0]) : -1,
                term.Margins.Length > 0 ? Array.IndexOf(bases, term.Margins[^1]) : -1,
                term.Factor is { } factor ? columns[factor] : null,
                term.Multiplier is { } multiplier ? columns[multiplier] : null);
        }

        CoefficientAt = [.. coefficientAt];
        Positions = new int[terms.Count * SplineBasis.Support];
        Blocks = new Vector256<double>[Positions.Length];
    }

    public int Coefficients { get; }

    /// <summary>The coefficient that each unrolled position belongs to.</summary>
    public int[] CoefficientAt { get; }

    /// <summary>Where each block of the loaded row starts.</summary>
    public int[] Positions { get; }

    public Vector256<double>[] Blocks { get; }

    /// <summary>Fills <see cref="Positions"/> and <see cref="Blocks"/>, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Load(int row)
    {
        for (int b = 0; b < bases.Length; b++)
        {
            basisValues[b] = bases[b].Evaluate(columns[bases[b].Column][row], out basisFirsts[b]);
        }

        int count = 0;
        foreach (ref readonly Part part in parts.AsSpan())
        {
            int level = part.Factor is null ? 0 : (int)part.Factor[row];
            double multiplier = part.Multiplier is null ? 1 : part.Multiplier[row];
            if (level < 0 || multiplier == 0)
            {
                continue;
            }

            int position = part.Start + (level * part.LevelWidth) + (part.Inner < 0 ? 0 : basisFirsts[part.Inner]);
            Vector256<double> block = part.Inner < 0 ? Vector256.CreateScalar(multiplier) : basisValues[part.Inner] * multiplier;
            if (part.Outer < 0)
            {
                Positions[count] = position;
                Blocks[count++] = block;
                continue;
            }

            int stride = bases[part.Inner].UnrolledSize;
            for (int i = 0; i < SplineBasis.Support; i++)
            {
                Positions[count] = position + ((basisFirsts[part.Outer] + i) * stride);
                Blocks[count++] = block * basisValues[part.Outer][i];
            }
        }

        return count;
    }

    /// <summary>X times the coefficients, with NaN for each row that is not wanted. It goes term by term over a few rows at a time, which is several times as fast as loading each row.</summary>
    public double[] Multiply(double[] coefficients, int rows, Func<int, bool>? wanted = null)
    {
        double[] unrolled = new double[CoefficientAt.Length], result = GC.AllocateUninitializedArray<double>(rows);
        for (int i = 0; i < unrolled.Length; i++)
        {
            unrolled[i] = coefficients[CoefficientAt[i]];
        }

        Span<Vector256<double>> values = stackalloc Vector256<double>[bases.Length * RowsAtOnce], sums = stackalloc Vector256<double>[RowsAtOnce];
        Span<int> firsts = stackalloc int[values.Length];
        for (int start = 0; start < rows; start += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, rows - start);
            for (int b = 0; b < bases.Length; b++)
            {
                bases[b].Evaluate(columns[bases[b].Column].AsSpan(start, count), values[(b * RowsAtOnce)..], firsts[(b * RowsAtOnce)..]);
            }

            sums.Clear();
            for (int t = parts.Length - 1; t >= 0; t--)
            {
                AddTerm(parts[t], unrolled, start, values, firsts, sums[..count]);
            }

            for (int i = 0; i < count; i++)
            {
                result[start + i] = wanted is null || wanted(start + i) ? Vector256.Sum(sums[i]) : double.NaN;
            }
        }

        return result;
    }

    private static void Unroll(Term term, int firstCoefficient, List<int> coefficientAt)
    {
        (int outer, int outerUnrolled) = term.Margins is [var first, _] ? (first.Size, first.UnrolledSize) : (1, 1);
        (int inner, int innerUnrolled) = term.Margins is [.., var last] ? (last.Size, last.UnrolledSize) : (1, SplineBasis.Support);
        for (int level = 0; level < term.Levels; level++)
        {
            for (int i = 0; i < outerUnrolled; i++)
            {
                for (int j = 0; j < innerUnrolled; j++)
                {
                    coefficientAt.Add(firstCoefficient + (((level * outer) + (i % outer)) * inner) + (j % inner));
                }
            }
        }
    }

    /// <param name="values">The splines of each basis in turn, for <see cref="RowsAtOnce"/> rows from <paramref name="start"/>. So too <paramref name="firsts"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerm(Part part, double[] unrolled, int start, ReadOnlySpan<Vector256<double>> values, ReadOnlySpan<int> firsts, Span<Vector256<double>> sums)
    {
        (int inner, int outer, int stride) = (part.Inner * RowsAtOnce, part.Outer * RowsAtOnce, part.Outer < 0 ? 0 : bases[part.Inner].UnrolledSize);
        (double[]? factors, double[]? multipliers, int termStart, int levelWidth) = (part.Factor, part.Multiplier, part.Start, part.LevelWidth);
        for (int i = 0; i < sums.Length; i++)
        {
            int level = factors is null ? 0 : (int)factors[start + i];
            double multiplier = multipliers is null ? 1 : multipliers[start + i];
            if (level < 0 || multiplier == 0)
            {
                continue;
            }

            int position = termStart + (level * levelWidth) + (inner < 0 ? 0 : firsts[inner + i]);
            Vector256<double> block = inner < 0 ? Vector256.CreateScalar(multiplier) : values[inner + i] * multiplier;
            if (outer < 0)
            {
                sums[i] += block * Vector256.Create(unrolled, position);
                continue;
            }

            Vector256<double> across = values[outer + i];
            position += firsts[outer + i] * stride;
            sums[i] = sums[i] + (block * across[3] * Vector256.Create(unrolled, position + (3 * stride))) + (block * across[2] * Vector256.Create(unrolled, position + (2 * stride)))
                + (block * across[1] * Vector256.Create(unrolled, position + stride)) + (block * across[0] * Vector256.Create(unrolled, position));
        }
    }

    /// <summary>A term's place in the row. <paramref name="Outer"/> and <paramref name="Inner"/> index the bases, or are -1.</summary>
    private readonly record struct Part(int Start, int LevelWidth, int Outer, int Inner, double[]? Factor, double[]? Multiplier);
}
