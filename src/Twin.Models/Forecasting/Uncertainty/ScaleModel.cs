using static Twin.Models.VectorKernels;

namespace Twin.Models;

/// <summary>
/// The size to expect of an error above and below the forecast, as a log-linear function of the conditions. A Kalman
/// filter follows its coefficients from day to day. Immutable.
/// </summary>
internal sealed class ScaleModel
{
    /// <summary>The first condition is always 1.</summary>
    public const int Conditions = 18;

    // The first half of the coefficients is for both sides, and the second for their difference.
    private const int Size = 2 * Conditions;

    /// <summary>Errors last for hours, so this many rows are worth one observation.</summary>
    private const double Redundancy = 8;

    private const double LevelDoubt = 0.3, ShapeDoubt = 0.4, SkewDoubt = 0.15, LevelDrift = 0.05, Kept = 0.999;
    private const double LargestSurprise = 5, WidestLog = 12;

    private readonly float[] coefficients, covariance;

    private ScaleModel(float[] coefficients, float[] covariance) => (this.coefficients, this.covariance) = (coefficients, covariance);

    /// <param name="size">The mean absolute error to begin from; above zero.</param>
    public static ScaleModel Start(double size) => new(
        [(float)Math.Log(size), .. new float[Size - 1]],
        [.. Enumerable.Range(0, Size * Size).Select(cell => cell % (Size + 1) == 0 ? (float)PriorVariance(cell / Size) : 0)]);

    public static ScaleModel Read(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    /// <returns>The mean of the two sides' sizes, and the share by which the upper one is above it.</returns>
    public (double Scale, double Skew) At(ReadOnlySpan<double> conditions)
    {
        double both = 0, difference = 0;
        for (int i = 0; i < Conditions; i++)
        {
            (both, difference) = (both + (coefficients[i] * conditions[i]), difference + (coefficients[Conditions + i] * conditions[i]));
        }

        difference = Math.Clamp(difference, -1, 1);
        return (Math.Exp(Math.Clamp(both, -WidestLog, WidestLog)) * Math.Cosh(difference), Math.Tanh(difference));
    }

    /// <summary>The model after one more day of errors.</summary>
    /// <param name="least">Smaller errors count as this, so that a constant series cannot drive the scale to nothing.</param>
    public ScaleModel After(IEnumerable<(double[] Conditions, double Error)> day, double least)
    {
        double[] mean = Array.ConvertAll(coefficients, value => (double)value), doubt = Array.ConvertAll(covariance, value => Kept * value);
        for (int i = 0; i < Size; i++)
        {
            doubt[i * (Size + 1)] += i == 0 ? LevelDrift * LevelDrift : (1 - Kept) * PriorVariance(i);
        }

        double[] row = new double[Size], gain = new double[Size];
        foreach ((double[] conditions, double error) in day)
        {
            for (int i = 0; i < Conditions; i++)
            {
                (row[i], row[Conditions + i]) = (conditions[i], Math.Sign(error) * conditions[i]);
            }

            for (int i = 0; i < Size; i++)
            {
                gain[i] = Dot(ref doubt[i * Size], ref row[0], Size);
            }

            // The score of a gamma likelihood, whose variance is about 1. Past the limit it grows only as a logarithm.
            double ratio = Math.Max(least, Math.Abs(error)) / Math.Exp(Math.Clamp(Dot(ref mean[0], ref row[0], Size), -WidestLog, WidestLog));
            double surprise = ratio > LargestSurprise ? LargestSurprise - 1 + Math.Log(ratio / LargestSurprise) : ratio - 1;
            double spread = Redundancy + Dot(ref gain[0], ref row[0], Size);
            for (int i = 0; i < Size; i++)
            {
                mean[i] += gain[i] * surprise / spread;
                double share = gain[i] / spread;
                for (int j = 0; j < Size; j++)
                {
                    doubt[(i * Size) + j] -= share * gain[j];
                }
            }
        }

        return new ScaleModel(Array.ConvertAll(mean, value => (float)value), Array.ConvertAll(doubt, value => (float)value));
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<float>(coefficients);
        writer.WriteArray<float>(covariance);
    }

    private static double PriorVariance(int coefficient) => Math.Pow(coefficient == 0 ? LevelDoubt : coefficient < Conditions ? ShapeDoubt : SkewDoubt, 2);
}
