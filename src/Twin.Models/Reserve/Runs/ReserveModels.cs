namespace Twin.Models;

/// <summary>The models of some lead times. Those whose errors were the same share one.</summary>
/// <param name="Positions">For each lead time, where its positive and its negative model stand in <paramref name="Distinct"/>.</param>
internal sealed record ReserveModels(TrainingCut Cut, int[] Leads, int[][] Positions, LeadModel[] Distinct)
{
    /// <summary>Errors older than this have no weight left in the drift.</summary>
    private const int DaysFollowed = 240;

    /// <summary>Features and shapes are searched for at this lead time alone. Contingency reserve would otherwise be mostly the noise between two searches.</summary>
    private const int SearchedLead = 12;

    private static readonly ReserveSide[] Sides = [ReserveSide.Positive, ReserveSide.Negative];

    /// <param name="workers">How many models are trained at once.</param>
    public static ReserveModels Train(ReserveInputs inputs, ReserveSchedule schedule, TrainingCut cut, IReadOnlyList<int> leads, int workers, CancellationToken cancel = default)
    {
        var conditions = new ReserveConditions(inputs, cut.History.Intersect(new HalfHourRange(inputs.Measured.Start, cut.Until)), schedule.IssueOf);
        List<double[]> errors = [.. Sides.Select(side => Errors(inputs, conditions, cut.Parts, SearchedLead, side))];
        int PositionOf(double[] some)
        {
            errors.AddRange(errors.Exists(other => other.AsSpan().SequenceEqual(some)) ? [] : [some]);
            return errors.FindIndex(other => other.AsSpan().SequenceEqual(some));
        }

        int[][] positions = [.. leads.Select(lead => Array.ConvertAll(Sides, side => PositionOf(Errors(inputs, conditions, cut.Parts, lead, side))))];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancel };
        var searched = new LeadModel[Sides.Length];
        Parallel.For(0, Sides.Length, parallel, side => searched[side] = LeadModel.Train(conditions, errors[side], like: null));
        var models = new LeadModel[errors.Count];
        Parallel.For(0, models.Length, parallel, i => models[i] = i < Sides.Length ? searched[i] : LeadModel.Train(conditions, errors[i], searched[positions.Any(both => both[0] == i) ? 0 : 1]));
        return new ReserveModels(cut, [.. leads], positions, models);
    }

    public LeadModel Of(int lead, ReserveSide side) => Distinct[Positions[Array.IndexOf(Leads, lead)][side == ReserveSide.Positive ? 0 : 1]];

    /// <param name="wanted">In order of time, each with its issue.</param>
    public ReserveRun[] Run(ReserveInputs inputs, ReserveSchedule schedule, IReadOnlyList<(HalfHourRange Range, HalfHour Issued)> wanted)
    {
        var conditions = new ReserveConditions(
            inputs, new HalfHourRange(HalfHour.Min(wanted[0].Range.Start, HalfHour.Max(Cut.Until.PlusDays(-DaysFollowed), inputs.Measured.Start)), wanted[^1].Range.End),
            time => time >= wanted[0].Range.Start && wanted.FirstOrDefault(run => run.Range.Contains(time)) is { Range.IsEmpty: false } run ? run.Issued : schedule.IssueOf(time));
        SideReserve[] Reserves(int lead, ReserveSide side)
        {
            ErrorRows rows = Of(lead, side).RowsOf(conditions, Errors(inputs, conditions, Cut.Parts, lead, side));
            return [.. wanted.Select(run => SideReserve.Of(side, Of(lead, side), rows, run.Range))];
        }

        LeadReserve[][] leads = [.. Leads.Select(lead => Reserves(lead, ReserveSide.Positive).Zip(Reserves(lead, ReserveSide.Negative), (positive, negative) => new LeadReserve(lead, positive, negative)).ToArray())];
        return [.. wanted.Select((run, i) => new ReserveRun(
            run.Range, run.Issued, Cut.Until, Cut.Parts, LateInputs.Of(inputs, run.Range, run.Issued), Faults(conditions, run.Range, leads[0][i].Positive), Array.ConvertAll(leads, lead => lead[i]))
        {
            IsLocal = inputs.IsLocal,
            HasTrees = Cut.HasTrees,
        })];
    }

    /// <summary>Signed so that the risk is in the upper tail. Nothing is learned from a faulty input.</summary>
    private static double[] Errors(ReserveInputs inputs, ReserveConditions conditions, ErrorParts parts, int lead, ReserveSide side)
    {
        double[] errors = [.. inputs.Total(parts, lead, side, conditions.Range).Values];
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] = conditions.Faulty[row].Length > 0 || conditions.HasFaultyOutturn[row] ? double.NaN : (int)side * errors[row];
        }

        return errors;
    }

    private static string[] Faults(ReserveConditions conditions, HalfHourRange range, SideReserve reserve) =>
        range.Times.SelectMany(time => conditions.Faulty[time - conditions.Range.Start]).Distinct().ToArray() is { Length: > 0 } faulty
            ? [$"Forecasts that cannot be right were set aside ({string.Join(", ", faulty.Select(EnumNames.Of))}), and no less than the constant reserve is held where they fell."]
            : reserve.Calibrated.Tail is not null && reserve.Guarded.Values.Contains(1) ? ["Under two days of errors are known from the last week, so no less than the constant reserve is held."] : [];
}
