namespace Twin.Models;

/// <summary>What a network node has learned.</summary>
/// <param name="corrects">False for a normally open feeder.</param>
internal sealed class DemandState(HalfHour learnedAt, DemandModel model, DemandRecord record, bool corrects) : NodeModelState(learnedAt)
{
    public DemandModel Model => model;

    public DemandRecord Record => record;

    public override Training Training => model.Training;

    public static DemandState Read(BinaryReader reader) => new(reader.ReadHalfHour(), DemandModel.Read(reader), DemandRecord.Read(reader), reader.ReadBoolean());

    public override ModelDescription Describe()
    {
        CorrectionDepth depth = corrects ? record.Search.Best : default;
        return new ModelDescription(
            model.Name, Training.FittedAt, Training.Range, Training.Rows, model.Gam.Describe(), depth.VolumeDays, depth.InstantWeeks, corrects ? record.Search.Table() : []);
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(LearnedAt);
        model.Write(writer);
        record.Write(writer);
        writer.Write(corrects);
    }
}
