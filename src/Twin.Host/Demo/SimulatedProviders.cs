namespace Twin.Host;

/// <summary>Three invented providers whose simulated homes, chargers and heat pumps respond to a price, and make some of it up afterwards.</summary>
internal sealed class SimulatedProviders
{
    public const int HistoryDays = 63;

    private const int ReboundHalfHours = 6, DaysBetweenEvents = 4;

    private static readonly Kind[] Kinds =
    [
        new("hearth", "Hearth Energy", "household", ["families", "flats", "retired"], PeakKw: 0.95, ShareOfPeak: 0.4, MostShift: 0.25, Rebound: 0.3),
        new("plug", "Plug and Go", "ev", ["commuters", "fleets"], PeakKw: 1.5, ShareOfPeak: 0.1, MostShift: 0.8, Rebound: 0.6),
        new("snug", "Snug Heat", "heat_pump", ["older homes", "new builds"], PeakKw: 1.1, ShareOfPeak: 0.12, MostShift: 0.6, Rebound: 0.45),
    ];

    private readonly Noise noise;
    private readonly Portfolio[] portfolios;

    /// <param name="hosts">The nodes that have flexible homes, each with its peak demand.</param>
    public SimulatedProviders(IReadOnlyList<(Node Node, double PeakMw)> hosts, HalfHour start, Noise noise)
    {
        this.noise = noise;
        portfolios = [..
            from host in hosts.Index()
            from kind in new[] { Kinds[0], Kinds[1 + (host.Index % 2)] }
            let node = new Node($"{kind.Provider}-{host.Item.Node.Id}", NodeKind.Portfolio, host.Item.Node.Id, $"{kind.Name} at {host.Item.Node.Name}") { Provider = kind.Provider }
            let homes = (int)Math.Ceiling(1000 * host.Item.PeakMw * kind.ShareOfPeak / kind.PeakKw / kind.Segments.Length)
            select new Portfolio(node, kind, [.. kind.Segments.Select((segment, i) => new FlexUnit($"{node.Id}-{i + 1}", node.Id, kind.AssetClass, homes) { Segment = segment })])];
        History = [.. from portfolio in portfolios from terms in PastTerms(start, noise.For(portfolio.Node.Parent!)) select new PortfolioEvent(portfolio.Node.Id, terms)];
    }

    public IEnumerable<Node> Nodes => portfolios.Select(portfolio => portfolio.Node);

    public IEnumerable<FlexUnit> Units => portfolios.SelectMany(portfolio => portfolio.Units);

    /// <summary>Trials from before the demo starts, for the response model to learn from.</summary>
    public PortfolioEvent[] History { get; }

    /// <returns>Each unit's kWh, and by node the MW that dispatched events have moved.</returns>
    public (Dictionary<string, Series> Meters, ILookup<string, Series> ShiftsMw) Simulate(HalfHourRange range, Func<string, Conditions[]> weatherAt, IReadOnlyList<FlexEvent> dispatched)
    {
        LocalHalfHour[] local = [.. range.Times.Select(LocalCalendar.England.ToLocal)];
        Dictionary<string, Series> meters = [];
        List<(string Node, Series Mw)> shifts = [];
        foreach ((Node node, Kind kind, FlexUnit[] units) in portfolios)
        {
            Conditions[] weather = weatherAt(node.Id);
            (EventTerms, double)[] live = [.. dispatched.Where(held => held is { IsCancelled: false, RequestedAt: not null } && held.Portfolios.Contains(node.Id)).Select(held => (held.Terms, held.Forecast?.Uptake ?? 1))];
            (EventTerms, double)[] trials = [.. History.Where(past => past.Portfolio == node.Id).Select(past => (past.Terms, 1.0))];
            foreach ((int segment, FlexUnit unit) in units.Index())
            {
                Noise own = noise.For(unit.Id);
                Series usual = Series.From(range, time => unit.Count * kind.PeakKw / 2 * Shape(kind, local[time - range.Start], weather[time - range.Start])
                    * (1 + (0.02 * own.Smooth(time, 14)) + (0.5 * own.White(time.Index) / Math.Sqrt(unit.Count))));
                Series Shift((EventTerms Terms, double Uptake)[] events) => Series.From(range, time => usual[time] * Math.Max(-1, events.Sum(held => held.Uptake * Response(kind, segment, held.Terms, time, own))));
                Series moved = Shift(live), tried = Shift(trials);
                meters[unit.Id] = Series.From(range, time => Math.Round(usual[time] + moved[time] + tried[time], 3));
                shifts.AddRange(live.Length == 0 ? [] : [(node.Parent!, moved.Map(kwh => kwh / Energy.KwhPerMw))]);
            }
        }

        return (meters, shifts.ToLookup(shift => shift.Node, shift => shift.Mw));
    }

    /// <summary>Up to about 1 at the peak.</summary>
    private static double Shape(Kind kind, LocalHalfHour local, Conditions weather)
    {
        double hour = (local.OfDay + 0.5) / 2;
        double Bump(double centre, double width) => Math.Exp(-0.5 * Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2));
        return kind.AssetClass switch
        {
            "ev" => 0.2 + (0.75 * Bump(19, 3)) + (0.35 * Bump(10, 3)),
            "heat_pump" => (0.45 + (0.04 * Math.Max(0, 15 - weather.TemperatureC))) * (0.55 + (0.35 * Bump(7.5, 2)) + (0.45 * Bump(17.5, 3))),
            _ => (0.3 + (0.25 * Bump(12, 5)) + (0.15 * Bump(8, 1.3)) + (0.45 * Bump(18.5, 2.2))) * (1 + (0.012 * Math.Max(0, 15 - weather.TemperatureC))),
        };
    }

    /// <summary>The change as a share of what would have been used.</summary>
    private static double Response(Kind kind, int segment, EventTerms terms, HalfHour time, Noise own)
    {
        if (time < terms.Window.Start || time >= terms.Window.End + ReboundHalfHours)
        {
            return 0;
        }

        double keen = kind.MostShift * (1.15 - (0.2 * segment)) * (1 - Math.Exp(-terms.PriceGbpKwh / 0.6)) * (0.85 + (0.15 * Math.Min(1, terms.NoticeHours / 12))) * (1 + (0.08 * own.White(terms.Window.Start.Index)));
        return (int)terms.Direction * keen * (time < terms.Window.End ? 1 : -kind.Rebound * Math.Exp((terms.Window.End - time) / 2.0));
    }

    private static IEnumerable<EventTerms> PastTerms(HalfHour start, Noise noise) => Enumerable.Range(0, (HistoryDays - 21) / DaysBetweenEvents).Select(i =>
    {
        Noise own = noise.For(i);
        T Pick<T>(string what, params T[] options) => options[(int)(own.For(what).Uniform() * options.Length)];
        HalfHour begins = start.UtcMidnight.PlusDays(-2 - (DaysBetweenEvents * i) - Pick("day", 0, 1, 2)) + (int)own.For("time").Between(14, 37);
        return new EventTerms(HalfHourRange.Of(begins, Pick("length", 1, 2, 3, 4, 6, 8, 12)), i % 3 == 2 ? Direction.Up : Direction.Down, Pick("price", 0.1, 0.25, 0.5, 0.75, 1, 1.25), Pick("notice", 0.5, 2, 6, 24));
    });

    /// <param name="ShareOfPeak">Of its node's.</param>
    /// <param name="MostShift">The share of its use that any price could move.</param>
    private sealed record Kind(string Provider, string Name, string AssetClass, string[] Segments, double PeakKw, double ShareOfPeak, double MostShift, double Rebound);

    private sealed record Portfolio(Node Node, Kind Kind, FlexUnit[] Units);
}
