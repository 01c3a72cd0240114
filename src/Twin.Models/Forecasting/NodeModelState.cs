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
/// <param name="learnedAt">The last 00:00 UTC for which the node has learned.</param>
internal abstract class NodeModelState(HalfHour learnedAt)
{
    private const byte Format = 1;

    public HalfHour LearnedAt => learnedAt;

    public abstract Training Training { get; }

    public static NodeModelState FromBytes(byte[] bytes) =>
        BlockEncoding.Decode<NodeModelState>(bytes, Format, (reader, _) => reader.ReadBoolean() ? GeneratorState.Read(reader) : DemandState.Read(reader));

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(this is GeneratorState);
        Write(writer);
    });

    public abstract ModelDescription Describe();

    /// <summary>The whole days that have settled since the node last learned, as far back as errors are kept.</summary>
    public HalfHourRange UnscoredDays(ForecastContext context) =>
        new(HalfHour.Max(learnedAt - context.SettlementGap, context.LearnsUntil.PlusDays(-ErrorSamples.Days)), context.LearnsUntil);

    protected abstract void Write(BinaryWriter writer);
}
