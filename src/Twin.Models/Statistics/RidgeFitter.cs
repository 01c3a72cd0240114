namespace Twin.Models;

/// <summary>A term whose coefficients are each pulled toward zero as hard as <paramref name="Rows"/> rows of data would pull them.</summary>
internal readonly record struct RidgeTerm(Term Term, double Rows);

/// <summary>Fits an additive model with fixed penalties, in one pass: cheap enough to do again at every forecast.</summary>
internal static class RidgeFitter
{
    /// <param name="response">NaN leaves a row out. Without any row the model is zero.</param>
    public static Gam Fit(IReadOnlyList<RidgeTerm> terms, double[][] columns, double[] response, double[] weights)
    {
        Term[] plain = [.. terms.Select(term => term.Term)];
        var design = new SparseDesign(plain, columns);
        var equations = new NormalEquations(design);
        for (int row = 0; row < response.Length; row++)
        {
            if (!double.IsNaN(response[row]) && weights[row] > 0)
            {
                equations.Add(row, response[row], weights[row]);
            }
        }

        (double[] gram, double[] moments) = equations.Fold();
        var system = new CholeskyWorkspace(design.Coefficients);
        gram.CopyTo(system.Matrix, 0);
        foreach ((int i, double ridge) in terms.SelectMany(term => Enumerable.Repeat(term.Rows, term.Term.Size)).Index())
        {
            system.Matrix[(i * design.Coefficients) + i] += ridge;
        }

        system.Factorise();
        return new Gam(plain, 0, system.Solve(moments), new double[plain.Length]);
    }
}
