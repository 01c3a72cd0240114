namespace Twin.Models;

/// <summary>What a network node has learned.</summary>
/// <param name="Corrects">False for a normally open feeder.</param>
/// <param name="OwnRows">Where its history was partly borrowed, how many readings of its own it had; otherwise null.</param>
internal sealed record DemandState(HalfHour LearnedAt, Succession<DemandModel> Models, DemandRecord Record, bool Corrects, int? OwnRows) : NodeModelState(LearnedAt)
{
    public DemandModel Model => Models.Current;

    public override IFittedModel Fitted => Model;

    public override Refit LastRefit => Models.Last;

    public static DemandState Read(BinaryReader reader) => new(
        reader.ReadHalfHour(), Succession<DemandModel>.Read(reader, DemandModel.Read), DemandRecord.Read(reader), reader.ReadBoolean(), reader.ReadInt32() is >= 0 and var rows ? rows : null);

    public override bool IsFitDue(ForecastContext context) => LearnedAt != context.Issued.UtcMidnight && Models.IsFitDue(context, Record.OriginalErrors);

    public override ModelDescription Describe()
    {
        CorrectionDepth depth = Corrects ? Record.Search.Best : default;
        return new ModelDescription(
            Model.Name, Training.FittedAt, Training.Range, Training.Rows, Model.Gam.Describe(), depth.VolumeDays, depth.InstantWeeks, Corrects ? Record.Search.Table() : []);
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(LearnedAt);
        Models.Write(writer, model => model.Write(writer));
        Record.Write(writer);
        writer.Write(Corrects);
        writer.Write(OwnRows ?? -1);
    }
}
