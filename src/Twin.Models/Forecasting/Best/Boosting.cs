namespace Twin.Models;

/// <summary>A node's booster, and any newer one that waits for the next day's test. Immutable.</summary>
/// <param name="TriedAt">The day for which one was last trained, whether or not that gave one.</param>
internal sealed record Boosting(Booster? Current, Booster? Challenger, HalfHour? TriedAt)
{
    private const int RetrainDays = 42;

    public static Boosting None { get; } = new(null, null, null);

    public static Boosting Read(BinaryReader reader) => new(reader.ReadOptional(Booster.Read), reader.ReadOptional(Booster.Read), reader.ReadOptionalHalfHour());

    /// <summary>A short history is retrained on once it has grown by a quarter.</summary>
    public bool IsDue(HalfHour midnight, int historyDays) =>
        historyDays >= Booster.FewestDays && !(midnight < TriedAt?.PlusDays(Math.Min(RetrainDays, historyDays / 4)));

    /// <summary>The challenger takes over only if it misses less on the days that neither has seen.</summary>
    public Boosting Decide(Subject subject) => Challenger is null ? this : this with
    {
        Current = Current is null || !subject.Context.Uses(Techniques.TestedRefits)
            || Challenger.MissOnHeldOutDays(subject, Challenger.TrainedAt) < Current.MissOnHeldOutDays(subject, Challenger.TrainedAt) ? Challenger : Current,
        Challenger = null,
    };

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptional(Current, booster => booster.Write(writer));
        writer.WriteOptional(Challenger, booster => booster.Write(writer));
        writer.WriteOptional(TriedAt);
    }
}
