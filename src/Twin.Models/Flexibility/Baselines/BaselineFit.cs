using System.Runtime.CompilerServices;
using static Twin.Models.VectorKernels;

namespace Twin.Models;

/// <summary>Least squares for one unit, drawn towards <see cref="BaselineTerms.Priors"/> as far as its own days are few or noisy.</summary>
/// <param name="size">The unit's mean absolute kWh, above zero.</param>
internal sealed class BaselineFit(double size)
{
    private const int Count = BaselineTerms.Count;

    // Neighbouring half-hours err together, so this many are worth one independent reading.
    private const double RowsPerReading = 4;

    // Errors, as shares of the unit's size. A day well above the first counts for less, and no unit is taken to be more regular than the second.
    private const double CalmError = 0.4, LeastError = 0.01;

    private readonly CholeskyWorkspace system = new(Count);
    private readonly double[] right = new double[Count];
    private double squares;
    private int rows;

    /// <summary>Enters a day whose terms have just been built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(BaselineFeatures features, ReadOnlySpan<double> kwh)
    {
        Span<double> error = stackalloc double[DayRows.Width];
        DayRows.Mix(error, 1, kwh, -1, features.Usual);
        for (int i = 0; i < Count; i++)
        {
            DayRows.Add(error, -BaselineTerms.Priors[i].Mean, features[(BaselineTerm)i]);
        }

        double square = Dot(ref error[0], ref error[0], DayRows.Width), weight = 1 / Math.Sqrt((square / DayRows.Width) + (CalmError * CalmError * size * size));
        (squares, rows) = (squares + (weight * (square + (DayRows.Width * LeastError * LeastError * size * size))), rows + DayRows.Width);
        double[] matrix = system.Matrix;
        for (int i = 0; i < Count; i++)
        {
            ref double term = ref features[(BaselineTerm)i][0];
            right[i] += weight * Dot(ref term, ref error[0], DayRows.Width);
            for (int j = 0; j <= i; j++)
            {
                matrix[(i * Count) + j] += weight * Dot(ref term, ref features[(BaselineTerm)j][0], DayRows.Width);
            }
        }
    }

    /// <summary>The coefficients, by term. Call it once.</summary>
    public double[] Solve()
    {
        double noise = rows == 0 ? 1 : RowsPerReading * squares / rows;
        for (int i = 0; i < Count; i++)
        {
            system.Matrix[(i * Count) + i] += noise / (BaselineTerms.Priors[i].Spread * BaselineTerms.Priors[i].Spread);
        }

        system.Factorise();
        return [.. system.Solve(right).Select((change, i) => BaselineTerms.Priors[i].Mean + change)];
    }
}
