namespace Twin.Models;

/// <summary>What a generator has learned.</summary>
/// <param name="errors">Day-ahead errors of the load factor, each over its <see cref="GeneratorModel.ErrorShape"/>.</param>
internal sealed class GeneratorState(HalfHour learnedAt, GeneratorModel model, Capacity capacity, Series errors) : NodeModelState(learnedAt)
{
    private const int UnmeteredRefitDays = 28;

    public GeneratorModel Model => model;

    public Capacity Capacity => capacity;

    public Series Errors => errors;

    public override Training Training => model.Training;

    public static GeneratorState Read(BinaryReader reader) =>
        new(reader.ReadHalfHour(), GeneratorModel.Read(reader), new Capacity(reader.ReadDouble(), reader.ReadDouble()), reader.ReadCompactSeries());

    /// <summary>An unmetered generator has nothing to fit, but its past is restated now and then with the weather that has come.</summary>
    public bool IsFitDue(ForecastContext context) =>
        model.Fuel != context.Node.FuelClass
        || (context.Node.Metered ? Training.IsDue(context.Issued.UtcMidnight) : !model.IsDefault || context.Issued >= Training.FittedAt.PlusDays(UnmeteredRefitDays));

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
