using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Twin.Models;

/// <summary>
/// A term's penalties and their weights: one for roughness along each margin, and a ridge. The ridge tells overlapping
/// terms apart, and lets the data shrink a term away altogether.
/// </summary>
internal sealed class TermPenalty
{
    private const double LeastWeight = 1e-4, MostWeight = 1e8, LargestStep = 100;

    private static readonly ConcurrentDictionary<(int Size, bool IsCyclic, int Order), double[]> Spectra = new();

    private readonly Term term;
    private readonly Component[] components;
    private readonly double[] weights;

    /// <param name="first">The position of the term's first coefficient in the model.</param>
    public TermPenalty(Term term, int first)
    {
        this.term = term;
        int size = term.Size;
        var ridge = new Component([.. Enumerable.Range(first, size).Select(i => new Entry(i, i, 1))], [.. Enumerable.Repeat(1.0, size)]);
        components = [ridge, .. term.Margins.Select((margin, m) => Roughness(margin, m == term.Margins.Length - 1 ? 1 : term.Margins[^1].Size, first, size))];
        weights = [.. components.Select((_, c) => term.Redundancy * (c == 0 ? 0.1 : 1))];
    }

    /// <summary>As of the last <see cref="Update"/>.</summary>
    public double EffectiveDegrees { get; private set; }

    public void AddTo(double[] matrix, int size)
    {
        for (int c = 0; c < components.Length; c++)
        {
            foreach (Entry entry in components[c].Entries)
            {
                matrix[(entry.Row * size) + entry.Column] += weights[c] * entry.Value;
            }
        }
    }

    /// <summary>One generalised Fellner-Schall step toward the weights with the highest restricted likelihood.</summary>
    /// <param name="system">Factorised with the present weights.</param>
    public void Update(CholeskyWorkspace system, double[] coefficients, double variance)
    {
        // The components share their eigenvectors, so the eigenvalues of their sum are the sums of theirs.
        var total = new double[components[0].Eigenvalues.Length];
        for (int c = 0; c < components.Length; c++)
        {
            for (int i = 0; i < total.Length; i++)
            {
                total[i] += weights[c] * components[c].Eigenvalues[i];
            }
        }

        EffectiveDegrees = total.Length;
        for (int c = 0; c < components.Length; c++)
        {
            double priorTrace = 0, posteriorTrace = 0, roughness = 0;
            for (int i = 0; i < total.Length; i++)
            {
                priorTrace += components[c].Eigenvalues[i] / total[i];
            }

            foreach ((int row, int column, double value) in components[c].Entries)
            {
                posteriorTrace += row < column ? 0 : (row == column ? 1 : 2) * value * system.InverseAt(row, column);
                roughness += value * coefficients[row] * coefficients[column];
            }

            EffectiveDegrees -= weights[c] * posteriorTrace;
            double step = roughness > 0 ? variance * term.Redundancy * (priorTrace - posteriorTrace) / roughness : LargestStep;
            weights[c] = Math.Clamp(weights[c] * Math.Clamp(step, 1 / LargestStep, LargestStep), LeastWeight, MostWeight);
        }
    }

    /// <param name="stride">The distance between coefficients that are neighbours along the margin.</param>
    private static Component Roughness(SplineBasis margin, int stride, int first, int size)
    {
        double[,] penalty = margin.Penalty();
        double[] spectrum = Spectra.GetOrAdd(
            (margin.Size, margin.IsCyclic, margin.PenaltyOrder),
            _ => [.. Matrix<double>.Build.DenseOfArray(penalty).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real < 1e-11 ? 0 : value.Real)]);
        List<Entry> entries = [];
        var eigenvalues = new double[size];
        for (int i = 0; i < size; i++)
        {
            int along = i / stride % margin.Size;
            eigenvalues[i] = spectrum[along];
            for (int other = 0; other < margin.Size; other++)
            {
                if (penalty[along, other] != 0)
                {
                    entries.Add(new Entry(first + i, first + i + ((other - along) * stride), penalty[along, other]));
                }
            }
        }

        return new Component([.. entries], eigenvalues);
    }

    private readonly record struct Entry(int Row, int Column, double Value);

    private sealed record Component(Entry[] Entries, double[] Eigenvalues);
}
