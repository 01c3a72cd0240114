using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Twin.Models;

/// <summary>Fits an additive model by penalised least squares, choosing each term's smoothness from the data.</summary>
internal sealed class GamFitter
{
    private const int MostSteps = 25, StepsPerRobustPass = 3;
    private const double SettledDegrees = 0.25;

    /// <summary>Huber's 1.345 standard deviations, in median absolute residuals.</summary>
    private const double HuberLimit = 2;

    private readonly SparseDesign design;
    private readonly NormalEquations equations;
    private readonly CholeskyWorkspace system;
    private readonly TermPenalty[] penalties;
    private readonly double[] response;
    private readonly double[] appliedWeights;

    // Nodes are fitted side by side, so one fit must not spread over the cores.
    static GamFitter() => Control.UseSingleThread();

    private GamFitter(IReadOnlyList<Term> terms, double[][] columns, double[] response)
    {
        this.response = response;
        design = new SparseDesign(terms, columns);
        equations = new NormalEquations(design);
        system = new CholeskyWorkspace(design.Coefficients);
        penalties = [.. terms.Select((term, t) => new TermPenalty(term, terms.Take(t).Sum(before => before.Size)))];
        appliedWeights = new double[response.Length];
    }

    /// <param name="columns">By column and then by row; finite wherever the response is known.</param>
    /// <param name="response">NaN leaves a row out.</param>
    /// <param name="weights">Null weighs every row alike.</param>
    /// <param name="robustPasses">How many times to weigh down rows with large residuals, by Huber's rule, and fit again.</param>
    /// <exception cref="ArgumentException">No row has a response.</exception>
    public static Gam Fit(IReadOnlyList<Term> terms, double[][] columns, double[] response, double[]? weights = null, int robustPasses = 0)
    {
        double[] known = Sample.Known(response);
        ArgumentOutOfRangeException.ThrowIfZero(known.Length, nameof(response));
        double mean = known.Average();
        var fitter = new GamFitter(terms, columns, Array.ConvertAll(response, value => value - mean));
        fitter.Weigh(row => weights?[row] ?? 1);
        for (int pass = 0; pass < robustPasses; pass++)
        {
            double[] misses = fitter.AbsoluteResiduals(fitter.SearchSmoothness(StepsPerRobustPass));
            double limit = HuberLimit * Sample.RoughMedian(misses);
            fitter.Weigh(row => (weights?[row] ?? 1) * (limit > 0 && misses[row] > limit ? limit / misses[row] : 1));
        }

        fitter.SearchSmoothness(robustPasses > 0 ? StepsPerRobustPass : MostSteps);
        return new Gam([.. terms], mean, fitter.Solve(), [.. fitter.penalties.Select(penalty => penalty.EffectiveDegrees)]);
    }

    /// <summary>Only rows whose weight changes are visited, which makes a robust pass far cheaper than the first.</summary>
    private void Weigh(Func<int, double> weightOf)
    {
        for (int row = 0; row < response.Length; row++)
        {
            double weight = double.IsNaN(response[row]) ? 0 : weightOf(row);
            if (weight != appliedWeights[row])
            {
                equations.Add(row, response[row], weight - appliedWeights[row]);
                appliedWeights[row] = weight;
            }
        }
    }

    private double[] SearchSmoothness(int mostSteps)
    {
        (double[] gram, double[] moments) = equations.Fold();
        double[] coefficients = [];
        double change = double.PositiveInfinity;
        for (int step = 0; step < mostSteps && change > SettledDegrees; step++)
        {
            Penalise(gram);
            system.Factorise();
            coefficients = system.Solve(moments);
            double freedom = Math.Max(1, equations.TotalWeight - penalties.Sum(penalty => penalty.EffectiveDegrees));
            double variance = ResidualSquares(gram, moments, coefficients) / freedom;
            change = 0;
            foreach (TermPenalty penalty in penalties)
            {
                double before = penalty.EffectiveDegrees;
                penalty.Update(system, coefficients, variance);
                change = Math.Max(change, Math.Abs(penalty.EffectiveDegrees - before));
            }
        }

        return coefficients;
    }

    private double[] Solve()
    {
        (double[] gram, double[] moments) = equations.Fold();
        Penalise(gram);
        return new DenseMatrix(moments.Length, moments.Length, system.Matrix).Cholesky().Solve(new DenseVector(moments)).ToArray();
    }

    private void Penalise(double[] gram)
    {
        gram.CopyTo(system.Matrix, 0);
        foreach (TermPenalty penalty in penalties)
        {
            penalty.AddTo(system.Matrix, design.Coefficients);
        }
    }

    private double ResidualSquares(double[] gram, double[] moments, double[] coefficients)
    {
        double sum = equations.SumOfSquares;
        for (int i = 0; i < coefficients.Length; i++)
        {
            sum += coefficients[i] * (VectorKernels.Dot(ref gram[i * coefficients.Length], ref coefficients[0], coefficients.Length) - (2 * moments[i]));
        }

        return Math.Max(0, sum);
    }

    private double[] AbsoluteResiduals(double[] coefficients)
    {
        double[] misses = design.Multiply(coefficients, response.Length, row => !double.IsNaN(response[row]));
        for (int row = 0; row < misses.Length; row++)
        {
            misses[row] = Math.Abs(response[row] - misses[row]);
        }

        return misses;
    }
}
