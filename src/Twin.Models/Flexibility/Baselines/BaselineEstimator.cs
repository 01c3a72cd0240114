namespace Twin.Models;

/// <summary>One baseline method, set up for the days that it reads and the days that it covers. Both run oldest first.</summary>
internal abstract class BaselineEstimator(BaselineDay[] history, BaselineDay[] ahead)
{
    public BaselineDay[] History => history;

    public BaselineDay[] Ahead => ahead;

    public HalfHourRange Range { get; } = new(ahead[0].Range.Start, ahead[^1].Range.End);

    public HalfHourRange Needed { get; } = history.Length == 0 ? HalfHourRange.Of(ahead[0].Range.Start, 0) : new(history[0].Range.Start, history[^1].Range.End);

    /// <param name="parts">Where given, it receives the parts of a baseline that can be made.</param>
    public abstract UnitBaseline Estimate(Series kwh, List<BaselinePart>? parts);
}
