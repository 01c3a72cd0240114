using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Twin.Models.Tests;

public class SplineTests
{
    [Fact]
    public void The_splines_sum_to_one_inside_and_beyond_their_range()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            SplineBasis basis = trial % 2 == 0 ? SplineBasis.Open(0, -3, 7, random.Next(4, 30)) : SplineBasis.Cyclic(0, 48, random.Next(4, 30));
            Assert.Equal(1, Vector256.Sum(basis.Evaluate((200 * random.NextDouble()) - 100, out int first)), 1e-12);
            Assert.InRange(first, 0, basis.UnrolledSize - SplineBasis.Support);
        }
    }

    [Fact]
    public void At_a_knot_the_splines_are_a_sixth_two_thirds_and_a_sixth()
    {
        Vector256<double> values = SplineBasis.Open(0, 0, 4, 7).Evaluate(2, out int first);
        Assert.Equal(2, first);
        Assert.Equal([1 / 6.0, 2 / 3.0, 1 / 6.0, 0], [values[0], values[1], values[2], values[3]], (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void The_curvature_penalty_spares_a_line_unless_it_must_wrap_around()
    {
        Vector<double> line = Vector<double>.Build.Dense(8, i => i);
        double Roughness(SplineBasis basis) => line * (Matrix<double>.Build.DenseOfArray(basis.Penalty()) * line);
        Assert.Equal(0, Roughness(SplineBasis.Open(0, 0, 1, 8)));
        Assert.Equal(2 * 8 * 8, Roughness(SplineBasis.Cyclic(0, 1, 8)));
        Assert.Equal(7, Roughness(SplineBasis.Level(0, 0, 1, 8)));
    }

    [Fact]
    public void Sparse_accumulation_equals_the_dense_product()
    {
        const int rows = 60;
        var random = new Random(2);
        double[] Column(Func<double> next) => [.. Enumerable.Range(0, rows).Select(_ => next())];
        double[][] columns = [Column(random.NextDouble), Column(random.NextDouble), Column(() => random.Next(-1, 3))];
        double[] response = Column(random.NextDouble);
        Term[] terms =
        [
            new("levels") { Factor = 2, Levels = 3 },
            new("tensor", SplineBasis.Cyclic(0, 1, 5), SplineBasis.Cyclic(1, 1, 4)),
            new("by factor", SplineBasis.Open(1, 0, 1, 6)) { Factor = 2, Levels = 3, Multiplier = 0 },
            new("slope") { Multiplier = 1 },
        ];
        var design = new SparseDesign(terms, columns);
        Matrix<double> dense = Matrix<double>.Build.DenseOfColumnArrays(
            Enumerable.Range(0, design.Coefficients).Select(c => design.Multiply([.. Enumerable.Range(0, design.Coefficients).Select(i => i == c ? 1.0 : 0)], rows)));
        var equations = new NormalEquations(design);
        for (int row = 0; row < rows; row++)
        {
            equations.Add(row, response[row], 3);
            equations.Add(row, response[row], -1);
        }

        (double[] gram, double[] moments) = equations.Fold();
        Assert.Equal((2 * dense.TransposeThisAndMultiply(dense)).ToRowMajorArray(), gram, (a, b) => Math.Abs(a - b) < 1e-11);
        Assert.Equal((2 * dense.TransposeThisAndMultiply(Vector<double>.Build.Dense(response))).ToArray(), moments, (a, b) => Math.Abs(a - b) < 1e-11);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void The_workspace_solves_and_inverts_as_MathNet_does(int size)
    {
        Matrix<double> matrix = Matrix<double>.Build.RandomPositiveDefinite(size, 3) + Matrix<double>.Build.DenseIdentity(size);
        Vector<double> right = Vector<double>.Build.Random(size, 4);
        var workspace = new CholeskyWorkspace(size);
        matrix.ToRowMajorArray().CopyTo(workspace.Matrix, 0);
        workspace.Factorise();
        Assert.Equal(matrix.Solve(right).ToArray(), workspace.Solve(right.ToArray()), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.All(matrix.Inverse().EnumerateIndexed(), entry => Assert.Equal(entry.Item3, workspace.InverseAt(entry.Item1, entry.Item2), 1e-10));
    }
}
