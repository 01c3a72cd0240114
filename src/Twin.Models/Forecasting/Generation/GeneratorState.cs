namespace Twin.Models;

/// <summary>What a generator has learned.</summary>
/// <param name="errors">Day-ahead errors of the load factor, each over its <see cref="GeneratorModel.ErrorShape"/>.</param>
internal sealed class GeneratorState(HalfHour learnedAt, GeneratorModel model, Capacity capacity, Series errors) : NodeModelState(learnedAt)
{
    private const int DefaultRenewalDays = 28;

    public GeneratorModel Model => model;

    public Capacity Capacity => capacity;

    public Series Errors => errors;

    public override Training Training => model.Training;

    public static GeneratorState Read(BinaryReader reader) =>
        new(reader.ReadHalfHour(), GeneratorModel.Read(reader), new Capacity(reader.ReadDouble(), reader.ReadDouble()), reader.ReadCompactSeries());

    /// <summary>A change to the node is acted on at once; anything else waits for the first run of a day.</summary>
    public bool IsFitDue(ForecastContext context) =>
        model.Fuel != context.Node.FuelClass
        || (context.Node.Metered ? LearnedAt != context.Issued.UtcMidnight && Training.IsDue(context.Issued.UtcMidnight) : !KeepsDefault(context));

    /// <summary>The default model learns nothing, but is renewed now and then so that the past is restated with the weather that has come.</summary>
    public bool KeepsDefault(ForecastContext context) =>
        model.IsDefault && model.Fuel == context.Node.FuelClass && context.Issued < Training.FittedAt.PlusDays(DefaultRenewalDays);

    public override ModelDescription Describe() => new(model.Name, Training.FittedAt, Training.Range, Training.Rows, model.Gam?.Describe() ?? [], 0, 0, []);

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(LearnedAt);
        model.Write(writer);
        writer.Write(capacity.ReportedMw);
        writer.Write(capacity.HighestMw);
        writer.WriteCompact(errors);
    }
}
