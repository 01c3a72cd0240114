namespace Twin.Host;

/// <summary>Simulated measurements for the demo, arriving as real ones do: network readings at once, generators' two days late.</summary>
internal sealed class DemoFeed : IMeasurementFeed
{
    private const int HistoryDays = 120;
    private const int HalfHoursBetweenWeatherRuns = 12, FeedersWithProviders = 5;

    private readonly HalfHour first;
    private readonly SimulatedWeather[] sites;
    private readonly Network unrated;
    private readonly SimulatedFaults faults;
    private readonly SimulatedProviders providers;
    private readonly SimulatedSystem system;
    private readonly Noise reactive;
    private readonly Dictionary<string, SimulatedDemand> demand;
    private readonly Dictionary<string, SimulatedGeneration> generation;

    public DemoFeed(int seed, HalfHour start)
    {
        var noise = new Noise((ulong)seed);
        var layout = new OxfordshireNetwork(noise.For("network"));
        first = HalfHour.Max(start.PlusDays(-HistoryDays), HalfHour.Supported.Start);
        sites = [.. OxfordshireNetwork.WeatherSites.Select(site => new SimulatedWeather(site.Site, site.Place, noise.For("weather")))];
        unrated = new Network(layout.Nodes);
        faults = new SimulatedFaults(noise.For("faults"), unrated);
        system = new SimulatedSystem(noise.For("system"));
        reactive = noise.For("reactive");
        demand = layout.OwnDemandMw.ToDictionary(pair => pair.Key, pair => new SimulatedDemand(pair.Value, noise.For(pair.Key)));
        generation = unrated.Nodes.Where(node => node.IsGenerator).ToDictionary(node => node.Id, node => new SimulatedGeneration(node, noise.For(node.Id)));

        // Most assets have room to spare and a few are close to their limit.
        Dictionary<string, Series> lastWeek = Flows(new HalfHourRange(start - HalfHour.PerWeek, start), shiftsMw: null);
        double Peak(Node node) => lastWeek[node.Id].Values.ToArray().Max(Math.Abs);
        Node[] rated = [.. unrated.Nodes.Select(node => node.Kind is NodeKind.System or NodeKind.GspGroup or NodeKind.Generator ? node : node with
        {
            RatingMw = node.NormallyOpen ? 3 : node.Kind == NodeKind.Transformer ? Math.Ceiling(Peak(unrated[node.Parent!]) / 0.85) : Math.Ceiling(10 * Peak(node) / noise.For("rating").For(node.Id).Between(0.45, 1.08)) / 10,
        })];

        // Two primaries have outgrown their ratings on ordinary evenings, so that there is always a constraint to remedy.
        double UsualPeak(Node node) => lastWeek[node.Id].Values.ToArray().Chunk(HalfHour.PerDay).Select(day => day.Max()).Order().ElementAt(3);
        Node[] outgrown = [.. rated.Where(node => node.Kind == NodeKind.Primary && unrated.InfeedsOf(node.Id).Count == 0).OrderBy(node => unrated.Subtree(node.Id).Sum(below => below.CapacityMw)).Take(2)];
        rated = [.. rated.Select(node => outgrown.Contains(node) ? node with { RatingMw = Math.Round(0.98 * UsualPeak(node), 1) } : node)];

        // Providers have recruited at every primary, and on the feeders that are nearest their limits.
        IEnumerable<Node> tight = rated.Where(node => node.Kind == NodeKind.Feeder && !unrated.HasGeneration(node.Id)).OrderByDescending(node => Peak(node) / node.RatingMw).Take(FeedersWithProviders);
        providers = new SimulatedProviders([.. rated.Where(node => node.Kind == NodeKind.Primary).Concat(tight).Select(node => (node, lastWeek[node.Id].Values.ToArray().Max()))], start, noise.For("providers"));
        Network = new Network([.. rated, .. providers.Nodes]);
    }

    public Network Network { get; }

    public LocalCalendar? Calendar => null;

    public HalfHour End => HalfHour.Supported.End.PlusDays(-30);

    public Delivery KnownSince(HalfHour? before, HalfHour now, IReadOnlyList<FlexEvent> recent)
    {
        var fresh = new HalfHourRange(before ?? first, now);
        var settled = new HalfHourRange(before - Case.SettlementDelay ?? first, now - Case.SettlementDelay);
        HalfHourRange metered = fresh.Intersect(new HalfHourRange(now.PlusDays(-SimulatedProviders.HistoryDays), now));
        Dictionary<string, Conditions[]> weather = sites.ToDictionary(site => site.Site, site => site.Actual(metered));
        (Dictionary<string, Series> meters, ILookup<string, Series> shifts) = providers.Simulate(metered, portfolio => weather[Network.WeatherSiteOf(portfolio)!], recent);
        Dictionary<string, Series> flows = Flows(new HalfHourRange(fresh.Cover(settled).Start.UtcMidnight, now.UtcMidnight.PlusDays(1)), shifts);
        HalfHour issue = now - (now.OfUtcDay % HalfHoursBetweenWeatherRuns);
        return new Delivery(
            Network.Nodes.Where(HasMeter).ToDictionary(node => node.Id, node => MeterHistory.Empty with
            {
                Mw = Rounded(node.IsGenerator ? flows[node.Id].Slice(settled).Map(mw => -mw) : faults.AsRead(node, flows, fresh)),
                Mvar = node.Kind == NodeKind.Transformer ? Rounded(Reactive(node, flows[node.Id].Slice(fresh))) : Series.Empty,
            }),
            issue <= before ? [] : [
                .. sites.Select(site => site.Observed(new HalfHourRange(before is null ? first : issue - HalfHoursBetweenWeatherRuns, issue))),
                .. sites.Select(site => site.Forecast(issue)),
                .. issue.UtcMidnight <= before ? [] : sites.SelectMany(site => site.Ensemble(issue.UtcMidnight))],
            before is null ? new FlexData([.. providers.Units], meters, providers.History) : FlexData.Empty with { Meters = meters },
            system.KnownSince(before, now));
    }

    private static Series Rounded(Series readings) => readings.Map(value => Math.Round(value, 3) + 0);

    /// <summary>Loads draw reactive power, most of all in working hours, and cables give some back.</summary>
    private Series Reactive(Node node, Series mw)
    {
        Noise own = reactive.For(node.Id);
        (double perMw, double sizeMw) = (own.Between(0.12, 0.3), node.RatingMw ?? 1);
        return Series.From(mw.Range, time => (perMw * mw[time]) + (sizeMw * ((0.004 * own.Smooth(time, 6)) - 0.04 - (0.015 * double.CosPi(time.OfUtcDay / 24.0)))));
    }

    private bool HasMeter(Node node) => node.IsGenerator ? node.Metered : node.Kind == NodeKind.Transformer || (demand.ContainsKey(node.Id) && Network.InfeedsOf(node.Id).Count == 0);

    /// <summary>The true net flow of every node.</summary>
    private Dictionary<string, Series> Flows(HalfHourRange range, ILookup<string, Series>? shiftsMw)
    {
        Dictionary<string, Conditions[]> weather = sites.ToDictionary(site => site.Site, site => site.Actual(range));
        LocalHalfHour[] local = [.. range.Times.Select(LocalCalendar.England.ToLocal)];
        Dictionary<string, Series> flows = [];
        foreach (Node node in unrated.LevelsFromBottom.SelectMany(level => level))
        {
            Conditions[] here = weather[unrated.WeatherSiteOf(node.Id)!];
            (SimulatedDemand? uses, SimulatedGeneration? exports) = (demand.GetValueOrDefault(node.Id), generation.GetValueOrDefault(node.Id));
            Series[] below = [.. unrated.FedBy(node.Id).Select(child => flows[child.Id]), .. (shiftsMw?[node.Id] ?? []).Select(mw => Series.Layered(range, [Series.Constant(range, 0), mw]))];
            flows[node.Id] = Series.From(range, time =>
            {
                int i = time - range.Start;
                double net = (uses?.At(time, local[i], here[i]) ?? 0) - (exports?.At(time, local[i], here[i]) ?? 0);
                return below.Length == 0 ? net : net + below.Sum(child => child[time]);
            });
            foreach (Node transformer in unrated.InfeedsOf(node.Id))
            {
                flows[transformer.Id] = flows[node.Id].Map(mw => mw / unrated.InfeedsOf(node.Id).Count);
            }
        }

        return flows;
    }
}
