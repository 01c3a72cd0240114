namespace Twin.Models;

/// <summary>How several forecasts have missed together at one lead, and so the mix of them that would have missed least. Immutable.</summary>
/// <param name="products">The faded sums of the products of their errors, row by row.</param>
/// <param name="days">The faded count of the days in them.</param>
internal sealed class BlendRecord(double[] products, double days)
{
    private const double HalfLifeDays = 60, PriorDays = 15;
    private const int Sweeps = 30;

    private readonly int count = (int)Math.Round(Math.Sqrt(products.Length));

    public static BlendRecord Empty(int forecasts) => new(new double[forecasts * forecasts], 0);

    public static BlendRecord Read(BinaryReader reader) => new(reader.ReadArray<double>(), reader.ReadDouble());

    /// <summary>The record with one more day. A row counts inversely to the blend's error in it, so the mix is for the least absolute error.</summary>
    public BlendRecord After(Series[] forecasts, Series blend, Series observed)
    {
        Series missed = blend.Minus(observed);
        double usual = Sample.MeanAbsolute(missed.Values), kept = double.Exp2(-1 / HalfLifeDays);
        if (!(usual > 0))
        {
            return this;
        }

        double[] next = Array.ConvertAll(products, product => kept * product), errors = new double[count];
        foreach (HalfHour time in missed.Range.Times.Where(time => !double.IsNaN(missed[time])))
        {
            for (int i = 0; i < count; i++)
            {
                errors[i] = forecasts[i][time] - observed[time];
            }

            double weight = 1 / Math.Max(Math.Abs(missed[time]), usual / 2);
            for (int cell = 0; cell < next.Length; cell++)
            {
                next[cell] += weight * errors[cell / count] * errors[cell % count];
            }
        }

        return new BlendRecord(next, (kept * days) + 1);
    }

    /// <summary>Weights that sum to 1, none negative, drawn toward the prior ones. A forecast with no prior weight gets none.</summary>
    public double[] Weights(IReadOnlyList<double> prior)
    {
        double total = prior.Sum();
        double[] start = [.. prior.Select(weight => weight / total)], weights = [.. start];
        int[] used = [.. Enumerable.Range(0, count).Where(i => start[i] > 0)];
        (int A, int B)[] pairs = [.. from a in used from b in used where a < b select (a, b)];
        double Apart(int a, int b) => products[(a * count) + a] + products[(b * count) + b] - (2 * products[(a * count) + b]);
        double pull = pairs.Sum(pair => start[pair.A] * start[pair.B] * Apart(pair.A, pair.B)) * PriorDays / Math.Max(1, days);
        if (!(pull > 1e-12 * products[0]))
        {
            return weights;
        }

        // Moving weight within each pair in turn keeps the sum, and converges since the loss is convex.
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach ((int a, int b) in pairs)
            {
                double slope = pull * (weights[a] - start[a] - weights[b] + start[b]);
                for (int i = 0; i < count; i++)
                {
                    slope += weights[i] * (products[(a * count) + i] - products[(b * count) + i]);
                }

                double moved = Math.Clamp(-slope / (Apart(a, b) + (2 * pull)), -weights[a], weights[b]);
                (weights[a], weights[b]) = (weights[a] + moved, weights[b] - moved);
            }
        }

        return weights;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(products);
        writer.Write(days);
    }
}
