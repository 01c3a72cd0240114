namespace Twin.Models;

/// <summary>A mean of days in which later ones count for more, kept up as days enter and leave it.</summary>
/// <param name="weights">By place in the history, from <see cref="Weights"/>.</param>
/// <param name="rows">The rows of 48 values that each day brings.</param>
internal sealed class LagMean(double[] weights, int rows = 1)
{
    // A kind of day seen only once or twice is drawn towards the usual, as if by half a day more.
    private const double PriorDays = 0.5;

    private readonly double[] sums = new double[rows * DayRows.Width];

    public double Weight { get; private set; }

    public static double[] Weights(double halfLifeDays) => [.. Enumerable.Range(0, Baseliner.HistoryDays).Select(day => double.Exp2(day / halfLifeDays))];

    /// <param name="sign">1 enters the day, and -1 takes it out again.</param>
    /// <param name="more">The rows after the first.</param>
    public void Move(int day, int sign, ReadOnlySpan<double> first, ReadOnlySpan<double> more = default)
    {
        Weight += sign * weights[day];
        DayRows.Add(sums.Row(0), sign * weights[day], first);
        DayRows.Add(sums.AsSpan(DayRows.Width), sign * weights[day], more);
    }

    public void Mean(Span<double> result) => DayRows.Scale(result, 1 / Weight, sums);

    /// <summary>How far the first row's mean lies above the usual; zero without any days.</summary>
    public void Excess(Span<double> result, ReadOnlySpan<double> usual, int latestDay)
    {
        double total = Weight + (PriorDays * weights[latestDay]);
        DayRows.Mix(result, 1 / total, sums, -Weight / total, usual);
    }
}
