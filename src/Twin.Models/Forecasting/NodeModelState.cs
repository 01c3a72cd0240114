namespace Twin.Models;

/// <param name="VolumeDays">The chosen M; 0 is no correction.</param>
/// <param name="InstantWeeks">The chosen N.</param>
/// <param name="SearchTable">Every pair that is searched; empty where nothing is corrected.</param>
internal sealed record ModelDescription(
    string Method,
    HalfHour FittedAt,
    HalfHourRange TrainedOn,
    int TrainingRows,
    IReadOnlyList<TermDescription> Terms,
    int VolumeDays,
    int InstantWeeks,
    IReadOnlyList<CorrectionScore> SearchTable);

/// <summary>All that a node has learned. Immutable.</summary>
/// <param name="LearnedAt">The last 00:00 UTC for which the node has learned.</param>
internal abstract record NodeModelState(HalfHour LearnedAt)
{
    private const byte Format = 1;

    public Panel Panel { get; init; } = Panel.Empty;

    public abstract IFittedModel Fitted { get; }

    public abstract Refit LastRefit { get; }

    public Training Training => Fitted.Training;

    public static NodeModelState FromBytes(byte[] bytes) => BlockEncoding.Decode(bytes, Format, (reader, _) =>
        (reader.ReadBoolean() ? (NodeModelState)GeneratorState.Read(reader) : DemandState.Read(reader)) with { Panel = Panel.Read(reader) });

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(this is GeneratorState);
        Write(writer);
        Panel.Write(writer);
    });

    public abstract bool IsFitDue(ForecastContext context);

    public abstract ModelDescription Describe();

    /// <summary>The whole days that have settled since the node last learned, as far back as errors are kept.</summary>
    public HalfHourRange UnscoredDays(ForecastContext context) =>
        new(HalfHour.Max(LearnedAt - context.SettlementGap, context.LearnsUntil.PlusDays(-ErrorSamples.Days)), context.LearnsUntil);

    protected abstract void Write(BinaryWriter writer);
}
