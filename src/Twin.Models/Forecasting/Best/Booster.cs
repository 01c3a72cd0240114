namespace Twin.Models;

/// <summary>What the trees see of some half-hours.</summary>
/// <param name="Features">Row by row.</param>
/// <param name="Baselines">What the trees' output is added to. NaN for a row of which they can say nothing.</param>
internal sealed record BoostRows(float[] Features, double[] Baselines);

/// <summary>The LightGBM expert. Immutable.</summary>
/// <param name="Unit">What 1 from the trees is worth.</param>
internal sealed record Booster(HalfHour TrainedAt, BoostedTrees Trees, double Unit)
{
    /// <summary>
    /// Training stops this many days short. Later readings may yet be reviewed, so leaving them out makes the trees the same
    /// whenever in the day they are grown, and gives days on which to test them.
    /// </summary>
    public const int HeldOutDays = 14;

    public const int FewestDays = 56;

    private const int Rounds = 200, MostRows = 18_000, RowsForAllRounds = 10_000;
    private const double HalfLifeDays = 550;
    private const string Parameters = "objective=huber learning_rate=0.08 num_leaves=24 min_data_in_leaf=50 feature_fraction=0.4 max_bin=63 lambda_l2=10";

    /// <summary>Each row is seen from one of these leads, in days, with the day ahead commonest.</summary>
    private static readonly int[] TrainingLeads = [1, 0, 1, 2, 1, 4, 1, 0, 8, 1, 6];

    /// <param name="subject">Over the whole history.</param>
    /// <param name="outlierLimit">Huber's, in mean absolute errors of the additive model.</param>
    /// <returns>Null where there is too little to learn from.</returns>
    public static Booster? Train(Subject subject, double outlierLimit)
    {
        HalfHour end = subject.Context.Issued.PlusDays(-HeldOutDays);
        HalfHour[] known = [.. new HalfHourRange(subject.Observed.Start.PlusDays(7), end).Times
            .Where(time => !double.IsNaN(subject.Observed[time]) && subject.ConditionsAt(time, subject.Modelled[time]).Shape > 0)];

        // Neighbouring half-hours say much the same. The golden ratio thins them without falling in step with the day.
        HalfHour[] times = [.. known.Where(time => Sample.Scattered(time.Index) * known.Length < MostRows)];
        BoostRows rows = subject.RowsFor(times, time => (TrainingLeads[time.Index % TrainingLeads.Length] * HalfHour.PerDay) + time.OfUtcDay);
        int[] usable = [.. Enumerable.Range(0, times.Length).Where(row => !double.IsNaN(rows.Baselines[row]))];
        double unit = usable.Length < Training.FewestRows ? 0 : usable.Average(row => Math.Abs(subject.Observed[times[row]] - subject.Modelled[times[row]]));
        if (!(unit > 0))
        {
            return null;
        }

        int width = rows.Features.Length / times.Length;
        var features = new float[usable.Length * width];
        foreach ((int kept, int row) in usable.Index())
        {
            Array.Copy(rows.Features, row * width, features, kept * width, width);
        }

        return new Booster(subject.Context.Issued, BoostedTrees.Train(
            features,
            [.. usable.Select(row => (float)((subject.Observed[times[row]] - rows.Baselines[row]) / unit))],
            [.. usable.Select(row => (float)double.Exp2((times[row] - end) / (HalfLifeDays * HalfHour.PerDay)))],
            (int)(Rounds * Math.Min(1, Math.Sqrt((double)usable.Length / RowsForAllRounds))),
            $"{Parameters} alpha={outlierLimit}"), unit);
    }

    public static Booster Read(BinaryReader reader) => new(reader.ReadHalfHour(), BoostedTrees.Read(reader), reader.ReadDouble());

    /// <summary>The additive model stands in where the trees can say nothing.</summary>
    public Series Predict(Subject subject, HalfHourRange range, Func<HalfHour, int> leadOf)
    {
        BoostRows rows = subject.RowsFor([.. range.Times], leadOf);
        double[] outputs = Trees.Predict(rows.Features);
        return Series.From(range, time => rows.Baselines[time - range.Start] is var baseline and not double.NaN
            ? subject.Limit(time, baseline + (Unit * outputs[time - range.Start]))
            : subject.Modelled[time]);
    }

    /// <summary>The mean day-ahead error over the settled days that it has not seen; NaN without any reading.</summary>
    public double MissOnHeldOutDays(Subject subject, HalfHour trainedAt) => Sample.MeanAbsolute(
        Predict(subject, new HalfHourRange(HalfHour.Max(trainedAt.PlusDays(-HeldOutDays), subject.Context.LearnsUntil.PlusDays(-HeldOutDays)), subject.Context.LearnsUntil), time => HalfHour.PerDay + time.OfUtcDay)
            .Minus(subject.Observed).Values);

    public void Write(BinaryWriter writer)
    {
        writer.Write(TrainedAt);
        Trees.Write(writer);
        writer.Write(Unit);
    }
}
