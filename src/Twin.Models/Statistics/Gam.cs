namespace Twin.Models;

/// <param name="EffectiveDegrees">How many of the coefficients the penalty left free.</param>
internal sealed record TermDescription(string Name, int Coefficients, double EffectiveDegrees);

/// <summary>A fitted generalised additive model with an identity link. Immutable.</summary>
internal sealed class Gam(Term[] terms, double intercept, double[] coefficients, double[] effectiveDegrees)
{
    public static Gam Read(BinaryReader reader) =>
        new(reader.ReadList(() => Term.Read(reader)), reader.ReadDouble(), reader.ReadArray<double>(), reader.ReadArray<double>());

    /// <param name="columns">Laid out as they were for the fit, and finite in every wanted row.</param>
    /// <param name="wanted">Null wants every row. The others are NaN.</param>
    public double[] Predict(double[][] columns, int rows, Func<int, bool>? wanted = null)
    {
        double[] predicted = new SparseDesign(terms, columns).Multiply(coefficients, rows, wanted);
        for (int row = 0; row < rows; row++)
        {
            predicted[row] += intercept;
        }

        return predicted;
    }

    /// <summary>The sum of the terms that read any of the columns.</summary>
    public Gam PartReading(Func<int, bool> isColumn)
    {
        bool Reads(Term term) => term.Margins.Select(margin => (int?)margin.Column).Append(term.Factor).Append(term.Multiplier).Any(column => column is { } read && isColumn(read));
        return new Gam(Array.FindAll(terms, Reads), 0, [.. terms.SelectMany(term => Enumerable.Repeat(Reads(term), term.Size)).Zip(coefficients).Where(one => one.First).Select(one => one.Second)], []);
    }

    public IReadOnlyList<TermDescription> Describe() => [.. terms.Select((term, t) => new TermDescription(term.Name, term.Size, effectiveDegrees[t]))];

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(terms, term => term.Write(writer));
        writer.Write(intercept);
        writer.WriteArray<double>(coefficients);
        writer.WriteArray<double>(effectiveDegrees);
    }
}
