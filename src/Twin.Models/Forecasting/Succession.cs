namespace Twin.Models;

/// <summary>A fitted model that a later fit may replace.</summary>
internal interface IFittedModel
{
    Training Training { get; }

    /// <summary>Whether it is an additive model, and not a stand-in for one.</summary>
    bool IsFull { get; }
}

/// <summary>What came of the last fit. The numbers are stored: never change one.</summary>
internal enum RefitOutcome : byte
{
    /// <summary>There was no model of its kind to test it against.</summary>
    First = 0,
    OnTrial = 1,
    Adopted = 2,
    Rejected = 3,
}

/// <param name="ByDrift">Whether rising errors brought it forward.</param>
internal readonly record struct Refit(HalfHour At, RefitOutcome Outcome, bool ByDrift);

/// <summary>The model in use, and a newer one that runs in its shadow for a few days and takes over only if it misses less. Immutable.</summary>
internal sealed record Succession<T>(T Current, T? Challenger, Refit Last)
    where T : class, IFittedModel
{
    private const int TrialDays = 4;
    private const int RetryDays = 7, DriftDays = 7;
    private const double DriftRatio = 1.5;

    public static Succession<T> Of(T first) => new(first, null, new Refit(first.Training.FittedAt, RefitOutcome.First, ByDrift: false));

    public static Succession<T> Read(BinaryReader reader, Func<BinaryReader, T> readModel) =>
        new(readModel(reader), reader.ReadOptional(readModel), new Refit(reader.ReadHalfHour(), (RefitOutcome)reader.ReadByte(), reader.ReadBoolean()));

    /// <param name="errors">The current model's, out of sample.</param>
    public bool IsFitDue(ForecastContext context, Series errors)
    {
        HalfHour midnight = context.Issued.UtcMidnight;
        bool rested = midnight >= Last.At.PlusDays(RetryDays);
        return Challenger is null && (Last.Outcome == RefitOutcome.Rejected ? rested
            : Current.Training.IsDue(midnight) || (rested && context.Uses(Techniques.TestedRefits) && Drifts(errors)));
    }

    public bool IsTrialOver(ForecastContext context) => Challenger is not null && context.Issued >= Last.At.PlusDays(TrialDays);

    public Succession<T> WithFit(T fitted, ForecastContext context) => fitted.IsFull && Current.IsFull && context.Uses(Techniques.TestedRefits)
        ? new(Current, fitted, new Refit(context.Issued, RefitOutcome.OnTrial, ByDrift: !Current.Training.IsDue(context.Issued)))
        : Of(fitted);

    /// <param name="missOver">A model's mean absolute error over a range; NaN without readings, which keeps the current one.</param>
    public Succession<T> Decide(ForecastContext context, Func<T, HalfHourRange, double> missOver)
    {
        var unseen = new HalfHourRange(HalfHour.Max(Last.At - context.SettlementGap, context.LearnsUntil.PlusDays(-Subject.PastDays)), context.LearnsUntil);
        return !IsTrialOver(context) ? this
            : missOver(Challenger!, unseen) < missOver(Current, unseen) ? new(Challenger!, null, Last with { Outcome = RefitOutcome.Adopted })
            : new(Current, null, Last with { Outcome = RefitOutcome.Rejected });
    }

    public void Write(BinaryWriter writer, Action<T> writeModel)
    {
        writeModel(Current);
        writer.WriteOptional(Challenger, writeModel);
        writer.Write(Last.At);
        writer.Write((byte)Last.Outcome);
        writer.Write(Last.ByDrift);
    }

    private static bool Drifts(Series errors)
    {
        int recent = Math.Max(0, errors.Length - (DriftDays * HalfHour.PerDay));
        return Sample.MeanAbsolute(errors.Values[recent..]) > DriftRatio * Sample.MeanAbsolute(errors.Values[..recent]);
    }
}
