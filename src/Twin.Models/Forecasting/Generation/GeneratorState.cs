namespace Twin.Models;

/// <summary>What a generator has learned.</summary>
/// <param name="Errors">Day-ahead errors of the load factor, each over the shape that its size is expected to have.</param>
internal sealed record GeneratorState(HalfHour LearnedAt, Succession<GeneratorModel> Models, Capacity Capacity, Series Errors) : NodeModelState(LearnedAt)
{
    private const int DefaultRenewalDays = 28;

    public GeneratorModel Model => Models.Current;

    public override IFittedModel Fitted => Model;

    public override Refit LastRefit => Models.Last;

    public static GeneratorState Read(BinaryReader reader) => new(
        reader.ReadHalfHour(), Succession<GeneratorModel>.Read(reader, GeneratorModel.Read), new Capacity(reader.ReadDouble(), reader.ReadDouble()), reader.ReadCompactSeries());

    /// <summary>A change to the node is acted on at once; anything else waits for the first run of a day.</summary>
    public override bool IsFitDue(ForecastContext context) =>
        Model.Fuel != context.Node.FuelClass
        || (context.Node.Metered ? LearnedAt != context.Issued.UtcMidnight && Models.IsFitDue(context, Errors) : !KeepsDefault(context));

    /// <summary>The default model learns nothing, but is renewed now and then so that the past is restated with the weather that has come.</summary>
    public bool KeepsDefault(ForecastContext context) =>
        Model.IsDefault && Model.Fuel == context.Node.FuelClass && context.Issued < Training.FittedAt.PlusDays(DefaultRenewalDays);

    public override ModelDescription Describe() => new(Model.Name, Training.FittedAt, Training.Range, Training.Rows, Model.Gam?.Describe() ?? [], 0, 0, []);

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(LearnedAt);
        Models.Write(writer, model => model.Write(writer));
        writer.Write(Capacity.ReportedMw);
        writer.Write(Capacity.HighestMw);
        writer.WriteCompact(Errors);
    }
}
