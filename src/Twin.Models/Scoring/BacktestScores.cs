namespace Twin.Models;

/// <summary>Scores a backtest as it runs, against the case's readings as they were sent. An unmetered node is judged against their sum.</summary>
internal sealed class BacktestScores
{
    private static readonly int[] AllHorizons = [.. Enumerable.Range(0, DayScores.Horizons)];

    private readonly Dictionary<string, Scorecard> cards = [];
    private readonly Dictionary<string, Series> outturns = [];

    public BacktestScores(Case source, DateOnly first, DateOnly last)
    {
        var range = new HalfHourRange(HalfHour.StartOf(first), HalfHour.StartOf(last) + NodeForecast.Horizon);
        Dictionary<string, Observations> observed = [];
        foreach (Node node in source.Network.LevelsFromBottom.SelectMany(level => level))
        {
            Series readings = source.Readings.GetValueOrDefault(node.Id, MeterHistory.Empty).Mw;
            observed[node.Id] = node.IsGenerator
                ? Disaggregation.ForGenerator(node, range, readings, Series.Empty)
                : Disaggregation.ForNetworkNode(source.Network, node, range, readings, readings.KnownRange() is { IsEmpty: false } known ? known.Start : null, id => observed[id]);
            outturns[node.Id] = Scorecard.Outturn(observed[node.Id]);
            cards[node.Id] = new Scorecard(node, source.Calendar, source.Calendar.Dates(range).Select(DayScores.Empty));
        }
    }

    /// <summary>Those of the nodes that had anything to be judged against.</summary>
    public IEnumerable<Scorecard> Cards => cards.Values.Where(card => card.Days.Any(day => !day.IsEmpty));

    public Series OutturnOf(Node node) => outturns[node.Id];

    public void Enter(IssuedForecast issued) => cards[issued.Node.Id].Enter(issued.Forecast, AllHorizons, outturns[issued.Node.Id]);
}
