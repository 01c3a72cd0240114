namespace Twin.Models;

/// <summary>What a node knows when it judges its readings.</summary>
/// <param name="Observed">Its observations over the readings' range, for the generation below it.</param>
internal sealed record CleaningEvidence(MeterHistory Readings, Observations Observed, IEnumerable<Series> Neighbours, IReadOnlyList<Ruling> Rulings);

/// <summary>
/// When a node cleans what, in the live twin and in a backtest alike. An arriving reading is only screened: it is flagged
/// and still shown, because at first a real overload looks just like a spike. Each forecast run then reviews and repairs.
/// </summary>
internal static class LiveCleaning
{
    /// <summary>Long enough for a transfer to end, or for a step to prove lasting.</summary>
    private const int DailyReviewDays = 14;

    /// <summary>Within what the next daily review covers, so that screens and later runs of a day leave no lasting trace.</summary>
    private const int LaterReviewDays = 3, ScreenedDays = 2;

    private const int ContextDays = 56, ScreenContextDays = 28, MostNeighbours = 8;

    /// <summary>Of the mean flow. No smaller jump is ever a spike.</summary>
    private const double OrdinaryShare = 0.15;

    /// <param name="lastReview">Null for a node that has had none: its whole history is then reviewed.</param>
    public static HalfHourRange DueForReview(HalfHour firstReading, HalfHour? lastReview, HalfHour now) => new(
        lastReview is not { } last || last > now ? firstReading
            : last.UtcDay == now.UtcDay ? now.UtcMidnight.PlusDays(-LaterReviewDays)
            : last.UtcMidnight.PlusDays(1 - DailyReviewDays),
        now);

    /// <summary>Whether the next review will reach back to a reading by itself.</summary>
    public static bool WillBeReviewed(HalfHour reading, HalfHour now) => reading >= now.UtcMidnight.PlusDays(-LaterReviewDays);

    public static HalfHourRange ReviewContext(HalfHourRange reviewed) => new(reviewed.Start.PlusDays(-ContextDays), reviewed.End);

    /// <summary>What is screened when readings up to <paramref name="end"/> arrive; empty where they are all old.</summary>
    public static HalfHourRange DueForScreen(HalfHour end, HalfHour now) => new(HalfHour.Max(now, end).PlusDays(-ScreenedDays), end);

    /// <summary>
    /// A glance that spares most arrivals the screen, which needs four weeks of history. Readings are ordinary where nothing is
    /// under suspicion, and each moves on from the one before by about as much as it did yesterday.
    /// </summary>
    public static bool AreOrdinary(Node node, Observations recent, IEnumerable<Series> readings, HalfHourRange arrived)
    {
        var mw = Series.Layered(recent.Range, [recent.Select(point => point.Has(Quality.Summed) ? double.NaN : point.Net), .. readings]);
        double allowed = OrdinaryShare * Sample.MeanAbsolute(mw.Values);
        foreach (Observation point in recent.Points)
        {
            allowed = point.Has(Quality.Suspect) ? double.NaN : allowed;
        }

        double Change(HalfHour time) => mw[time] - mw[time - 1];
        return !node.IsGenerator && arrived.Times.All(time => mw[time] / mw[time - 1] > 0.5 && Change(time) != 0 && Math.Abs(Change(time) - Change(time - 1)) > 1e-9
            && double.MinNumber(Math.Abs(Change(time)), Math.Abs(Change(time) - Change(time.PlusDays(-1)))) <= allowed);
    }

    public static HalfHourRange ScreenContext(HalfHourRange screened) => new(screened.Start.PlusDays(-ScreenContextDays), screened.End);

    /// <summary>The nearest siblings of the node's own kind, to which its load could be switched.</summary>
    public static IEnumerable<Node> NeighboursOf(Network network, Node node) => node.Parent is null || node.IsGenerator ? [] : network.ChildrenOf(node.Parent)
        .Where(other => other.Kind == node.Kind && other.Id != node.Id)
        .OrderBy(other => node.Location is { } here && other.Location is { } there ? here.KmTo(there) : double.MaxValue)
        .Take(MostNeighbours);

    public static Findings Judge(Node node, LocalCalendar calendar, CleaningEvidence evidence, HalfHourRange range, bool repair)
    {
        Series raw = evidence.Readings.Mw.Within(evidence.Readings.Mw.KnownRange());
        if (raw.Range.Intersect(range).IsEmpty || node is { IsGenerator: true, Metered: false })
        {
            return Findings.None;
        }

        CleanedSeries cleaned = RobustCleaner.Clean(new CleaningInput(raw, calendar)
        {
            Node = node,
            Below = node.IsGenerator ? Observations.Empty : evidence.Observed.Slice(raw.Range),
            Neighbours = evidence.Neighbours.Select(neighbour => neighbour.Slice(raw.Range)).Where(neighbour => !neighbour.KnownRange().IsEmpty),
            Rulings = evidence.Rulings,
            CapacityMw = evidence.Readings.CapacityMw,
        });
        return Findings.Of(raw, cleaned, range, repair);
    }
}
