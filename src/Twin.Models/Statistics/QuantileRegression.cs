using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>One observation, with only its features that are not zero.</summary>
/// <param name="Columns">In rising order.</param>
internal readonly record struct QuantileRow(int[] Columns, double[] Values, double Target, double Weight)
{
    public static QuantileRow Of(ReadOnlySpan<double> features, double target, double weight)
    {
        int count = features.Length - features.Count(0.0);
        var row = new QuantileRow(new int[count], new double[count], target, weight);
        for (int column = 0, at = 0; column < features.Length; column++)
        {
            if (features[column] != 0)
            {
                (row.Columns[at], row.Values[at]) = (column, features[column]);
                at++;
            }
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fitted(double[] coefficients)
    {
        double sum = 0;
        for (int i = 0; i < Columns.Length; i++)
        {
            sum += Values[i] * coefficients[Columns[i]];
        }

        return sum;
    }
}

/// <summary>A normal belief about a coefficient, centred on zero.</summary>
/// <param name="Spread">Its standard deviation, above zero.</param>
internal readonly record struct CoefficientPrior(double Spread, bool NeverNegative = false);

/// <summary>Linear quantile regression by Hunter and Lange's reweighted least squares. The priors make constant and collinear features harmless.</summary>
internal static class QuantileRegression
{
    private const int Steps = 40;

    // Residuals are rounded off near zero, over a share of their mean size that narrows step by step.
    private const double Narrowing = 0.7, LeastRounding = 0.01;

    /// <summary>Minimises the weighted pinball loss plus half the sum of each squared coefficient over its prior's variance.</summary>
    public static double[] Fit(IReadOnlyList<QuantileRow> rows, double level, IReadOnlyList<CoefficientPrior> priors)
    {
        int size = priors.Count;
        QuantileRow[] all = [.. rows];
        double[] coefficients = new double[size], matrix = new double[size * size], right = new double[size];
        double weight = all.Sum(row => row.Weight), typical = all.Sum(row => row.Weight * Math.Abs(row.Target)) / weight, least = 1e-6 * typical;
        var system = new CholeskyWorkspace(size);
        for (int step = 0; step < Steps && typical > 0; step++)
        {
            double rounding = Math.Max(least, typical * Math.Max(LeastRounding, Math.Pow(Narrowing, step)));
            typical = Accumulate(all, level, coefficients, rounding, matrix, right) / weight;
            coefficients = Solve(system, matrix, right, priors);
        }

        return coefficients;
    }

    /// <summary>Sets up the least squares whose loss lies above the pinball loss and touches it at the coefficients.</summary>
    /// <returns>The weighted sum of absolute residuals.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Accumulate(QuantileRow[] rows, double level, double[] coefficients, double rounding, double[] matrix, double[] right)
    {
        Array.Clear(matrix);
        Array.Clear(right);
        double absolute = 0;
        foreach (QuantileRow row in rows)
        {
            (int[] columns, double[] values) = (row.Columns, row.Values);
            double residual = Math.Abs(row.Target - row.Fitted(coefficients)), weight = row.Weight / (2 * (rounding + residual));
            double pull = (weight * row.Target) + (row.Weight * (level - 0.5));
            absolute += row.Weight * residual;
            for (int i = 0; i < columns.Length; i++)
            {
                right[columns[i]] += pull * values[i];
                (int start, double weighted) = (columns[i] * right.Length, weight * values[i]);
                for (int j = 0; j <= i; j++)
                {
                    matrix[start + columns[j]] += weighted * values[j];
                }
            }
        }

        return absolute;
    }

    /// <summary>Holds at zero, one at a time, each coefficient that would otherwise take a forbidden sign.</summary>
    private static double[] Solve(CholeskyWorkspace system, double[] matrix, double[] right, IReadOnlyList<CoefficientPrior> priors)
    {
        int size = priors.Count;
        while (true)
        {
            matrix.CopyTo(system.Matrix, 0);
            for (int i = 0; i < size; i++)
            {
                // The share of the diagonal keeps the system definite however weak the priors are.
                system.Matrix[(i * size) + i] += (1 / (priors[i].Spread * priors[i].Spread)) + (1e-11 * matrix[(i * size) + i]);
            }

            system.Factorise();
            double[] solution = system.Solve(right);
            int wrong = Enumerable.Range(0, size).Where(i => priors[i].NeverNegative && solution[i] < 0).OrderBy(i => solution[i]).FirstOrDefault(-1);
            if (wrong < 0)
            {
                return solution;
            }

            for (int i = 0; i < size; i++)
            {
                matrix[(wrong * size) + i] = matrix[(i * size) + wrong] = right[wrong] = 0;
            }
        }
    }
}
