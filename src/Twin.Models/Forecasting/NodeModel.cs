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

    /// <summary>Ends at the issue. It is years long only when a fit is due.</summary>
    public static HalfHourRange HistoryNeeded(NodeModelState? state, ForecastContext context)
    {
        state = Usable(state, context);
        HalfHour midnight = context.Issued.UtcMidnight;
        bool fits = state is null || (state is GeneratorState generator ? generator.IsFitDue(context) : state.Training.IsDue(midnight));
        HalfHour start = fits ? midnight.PlusDays(1 - Training.LongestDays)
            : context.Node.IsGenerator ? HalfHour.Min(state!.UnscoredDays(context).Start, midnight.PlusDays(-GeneratorForecaster.StandInDays))
            : DemandRecord.HistoryFor(state!.UnscoredDays(context), context).Start;
        return new HalfHourRange(start, context.Issued);
    }

    /// <summary>Anything outside <see cref="HistoryNeeded"/> is ignored.</summary>
    /// <param name="observed">For a generator, only its faults are read.</param>
    /// <param name="meter">Read for a metered generator.</param>
    public static ModelRun Run(NodeModelState? state, ForecastContext context, Observations observed, MeterHistory meter)
    {
        state = Usable(state, context);
        HalfHourRange needed = HistoryNeeded(state, context);
        return context.Node.IsGenerator
            ? GeneratorForecaster.Run((GeneratorState?)state, context, context.Node.Metered ? Unflagged(meter.Within(needed), observed) : MeterHistory.Empty)
            : DemandForecaster.Run((DemandState?)state, context, observed, needed);
    }

    private static MeterHistory Unflagged(MeterHistory meter, Observations observed) =>
        meter with { Mw = Series.From(meter.Mw.Range, time => observed[time].Fault == Fault.None ? meter.Mw[time] : double.NaN) };

    /// <summary>A state from a later day has seen this run's future, so the node starts afresh.</summary>
    private static NodeModelState? Usable(NodeModelState? state, ForecastContext context) =>
        state?.LearnedAt <= context.Issued && state is GeneratorState == context.Node.IsGenerator ? state : null;
}
