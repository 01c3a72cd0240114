namespace Twin.Models;

/// <summary>How a forecast of the response fared inside its event's window. Scores of several add. One that is undefined is NaN.</summary>
internal readonly record struct ResponseScore(int HalfHours, double AbsoluteKwh, int RelativeCount, double Relative, double PinballKwh, int Covered)
{
    public double MaeMw => AbsoluteKwh / HalfHours / Energy.KwhPerMw;

    /// <summary>Per cent of the metered demand.</summary>
    public double Mape => 100 * Relative / RelativeCount;

    public double PinballMw => PinballKwh / HalfHours / Energy.KwhPerMw;

    /// <summary>The share from the 5% quantile to the 95%.</summary>
    public double Coverage => (double)Covered / HalfHours;

    public static ResponseScore Of(ResponseSample sample, Series[] ventiles) => Sum(
        from time in sample.Case.Terms.Window.Times
        let metered = sample.MeteredKwh[time]
        let change = metered - sample.Case.BaselineKwh[time]
        let miss = Math.Abs(change - ventiles[ventiles.Length / 2][time])
        where !double.IsNaN(miss)
        select new ResponseScore(
            1,
            miss,
            metered == 0 ? 0 : 1,
            metered == 0 ? 0 : miss / Math.Abs(metered),
            ResponseModel.Ventiles.Zip(ventiles, (level, quantile) => Sample.Pinball(change, quantile[time], level)).Average(),
            change >= ventiles[0][time] && change <= ventiles[^1][time] ? 1 : 0));

    public static ResponseScore Sum(IEnumerable<ResponseScore> scores) => scores.Aggregate(default(ResponseScore), (a, b) => new(
        a.HalfHours + b.HalfHours, a.AbsoluteKwh + b.AbsoluteKwh, a.RelativeCount + b.RelativeCount, a.Relative + b.Relative, a.PinballKwh + b.PinballKwh, a.Covered + b.Covered));
}
