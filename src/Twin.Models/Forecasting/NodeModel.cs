namespace Twin.Models;

/// <param name="State">The instance that was passed in, where nothing was learned.</param>
/// <param name="Forecast">Null where the node has too little to go on.</param>
/// <param name="StandIn">A generator's modelled output, from the past to the end of the next UTC day. Empty for any other node.</param>
internal sealed record ModelRun(NodeModelState? State, OwnForecast? Forecast, Series StandIn);

/// <summary>
/// Learns and forecasts for one node. The first run of a UTC day learns, from what was known at that day's 00:00, so
/// further runs on the day change nothing that follows.
/// </summary>
internal static class NodeModel
{
    /// <param name="firstReading">Null for a node that has never had a reading.</param>
    public static bool HasOwnModel(Network network, Node node, HalfHour? firstReading, HalfHour issued) =>
        node.IsGenerator || (Network.CarriesFlow(node) && (firstReading < issued || network.InfeedsOf(node.Id).Count > 0));

    /// <summary>Ends at the issue. It is years long only when a model may change, as it may on any day for a node that has readings and borrows.</summary>
    public static HalfHourRange HistoryNeeded(NodeModelState? state, ForecastContext context)
    {
        state = Usable(state, context);
        HalfHour midnight = context.Issued.UtcMidnight;
        bool changes = state is null || state.IsFitDue(context) || state is DemandState { OwnRows: not null } || (state is GeneratorState generator && generator.Models.IsTrialOver(context));
        HalfHour start = changes ? midnight.PlusDays(1 - Training.LongestDays)
            : HalfHour.Min(Subject.RangeFor(context).Start, DemandRecord.HistoryFor(state!.UnscoredDays(context), context).Start);
        return new HalfHourRange(start, context.Issued);
    }

    /// <summary>Anything outside <see cref="HistoryNeeded"/> is ignored.</summary>
    /// <param name="observed">For a generator, only its faults are read.</param>
    /// <param name="likes">Those of <see cref="Borrowing.Candidates"/> that can lend.</param>
    public static ModelRun Run(NodeModelState? state, ForecastContext context, Observations observed, MeterHistory meter, params IReadOnlyList<Like> likes)
    {
        state = Usable(state, context);
        HalfHourRange needed = HistoryNeeded(state, context);
        meter = context.Node is { IsGenerator: true, Metered: false } ? MeterHistory.Empty : meter.Within(needed);
        ModelRun run = context.Node.IsGenerator
            ? GeneratorForecaster.Run((GeneratorState?)state, context, Unflagged(meter, observed))
            : DemandForecaster.Run((DemandState?)state, context, observed, meter, likes, needed);
        return run.Forecast is null ? run : run with { Forecast = run.Forecast with { Reactive = ReactiveModel.Fit(context, meter, observed) } };
    }

    /// <summary>
    /// The history on which a booster is due to be trained; null where none is. It ends before any reading that the day can
    /// still change, so the training may be done at any time before the next day's first run.
    /// </summary>
    public static HalfHourRange? TrainingNeeded(NodeModelState? state, Node node) =>
        LightGbm.IsAvailable && !node.NormallyOpen && state is { Fitted.IsFull: true } and not DemandState { OwnRows: not null } && state.Panel.Boosting.IsDue(state.LearnedAt, state.Training.Days)
            ? new HalfHourRange(state.LearnedAt.PlusDays(-Training.LongestDays), state.LearnedAt.PlusDays(-Booster.HeldOutDays))
            : null;

    /// <summary>The state with a booster that waits for the next day's test.</summary>
    /// <param name="context">As of when the state learned.</param>
    /// <param name="needed">From <see cref="TrainingNeeded"/>.</param>
    public static NodeModelState Train(NodeModelState state, ForecastContext context, Observations observed, MeterHistory meter, HalfHourRange needed)
    {
        // A generator's errors are far from symmetric, so its trees aim closer to the median.
        Booster? trained = state is GeneratorState generator
            ? Booster.Train(GeneratorForecaster.History(generator, context, Unflagged(meter.Within(needed), observed)), outlierLimit: 0.5)
            : Booster.Train(DemandForecaster.History((DemandState)state, context, observed, needed), outlierLimit: 3);
        return state with { Panel = state.Panel with { Boosting = state.Panel.Boosting with { Challenger = trained, TriedAt = state.LearnedAt } } };
    }

    private static MeterHistory Unflagged(MeterHistory meter, Observations observed) =>
        meter with { Mw = Series.From(meter.Mw.Range, time => observed[time].Fault == Fault.None ? meter.Mw[time] : double.NaN) };

    /// <summary>A state from a later day has seen this run's future, so the node starts afresh.</summary>
    private static NodeModelState? Usable(NodeModelState? state, ForecastContext context) =>
        state?.LearnedAt <= context.Issued && state is GeneratorState == context.Node.IsGenerator ? state : null;
}
