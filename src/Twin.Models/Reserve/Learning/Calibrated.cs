namespace Twin.Models;

/// <summary>How the latest error bears on one so many half-hours later. Both are in spreads from the centre.</summary>
/// <param name="Rest">Of what the latest error leaves unexplained.</param>
internal sealed record Persistence(double Share, TailTable Rest)
{
    public static Persistence Of(double[] scores, int later)
    {
        double product = 0, square = 0;
        for (int row = later; row < scores.Length; row++)
        {
            (product, square) = double.IsNaN(scores[row] + scores[row - later]) ? (product, square) : (product + (scores[row] * scores[row - later]), square + (scores[row - later] * scores[row - later]));
        }

        double share = square > 0 ? Math.Clamp(product / square, 0, 1) : 0;
        return new Persistence(share, TailTable.Pareto([.. scores.Skip(later).Select((score, earlier) => score - (share * scores[earlier]))]));
    }
}

/// <summary>What turns a centre and a spread into a reserve. Everything is signed so that the risk is in the upper tail.</summary>
/// <param name="Errors">How many it learned from.</param>
/// <param name="Constant">Of the errors themselves.</param>
/// <param name="Tail">Of errors out of sample, in spreads from the centre. Null where there were too few to learn from.</param>
/// <param name="ConstantShare">The weight of the constant reserve beside the model's: above zero where the blend did better out of sample.</param>
/// <param name="ShortNotice">From one half-hour later on.</param>
internal sealed record Calibrated(int Errors, TailTable Constant, TailTable? Tail, double LeastSpread, double ConstantShare, Persistence[] ShortNotice)
{
    public const int FewestErrors = 42 * HalfHour.PerDay;

    /// <summary>Enough that the level should have been passed ten times.</summary>
    public static int ErrorsNeeded(double level) => Math.Max(FewestErrors, (int)Math.Round(10 / (1 - level)));
}
