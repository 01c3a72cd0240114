namespace Twin.Models;

/// <summary>Gathers a node's generators, one at a time, into the parts of its <see cref="NeedRegion"/>.</summary>
/// <param name="netMw">The node's net flow.</param>
internal sealed class RegionBuilder(Network network, Node node, Series netMw)
{
    private readonly HalfHourRange range = netMw.KnownRange();
    private readonly Dictionary<NeedPart, Fleet> fleets = [];
    private readonly double[] allMw = new double[netMw.KnownRange().Length], addedBackMw = new double[netMw.KnownRange().Length];
    private int flexible, modelled, curtailed;

    public HalfHourRange Range => range;

    public IEnumerable<Node> Generators => network.Subtree(node.Id).Where(below => below.IsGenerator);

    /// <summary>The sites whose weather <see cref="Build"/> asks for.</summary>
    public IEnumerable<string> Sites => network.Subtree(node.Id).Select(below => network.WeatherSiteOf(below.Id)).OfType<string>().Distinct();

    /// <exception cref="InputException">The node has no flow of its own.</exception>
    public static Node Studied(Node node) => Network.CarriesFlow(node) ? node : throw new InputException($"'{node.Id}' is a portfolio, which has no flow of its own; study the node above it");

    /// <summary>Null for plant that can be dispatched, which is flexibility and no part of the need.</summary>
    public static NeedPart? PartOf(Network network, Node generator) => generator.FuelClass switch
    {
        FuelClass.Solar => NeedPart.Solar,
        FuelClass.Wind => Says(generator, "embedded") || network.PathToRoot(generator.Id).Any(above => above.Kind is not (NodeKind.System or NodeKind.Generator)) ? NeedPart.EmbeddedWind : NeedPart.Wind,
        _ => generator.Fuel?.Contains("hydro", StringComparison.OrdinalIgnoreCase) == true && !Says(generator, "hydrogen") && !Says(generator, "pump") ? NeedPart.Hydro : null,
    };

    /// <param name="meter">Its output, modelled if it has no meter, and any capacities reported.</param>
    public void Add(Node generator, MeterHistory meter, Series curtailedMw)
    {
        Capacity capacity = Capacity.Unknown.With(meter);
        Series limit = capacity.Over(range, generator, meter.CapacityMw);
        Fleet? fleet = PartOf(network, generator) is { } part ? fleets.GetValueOrDefault(part) ?? (fleets[part] = new Fleet(range.Length)) : null;
        (flexible, modelled, curtailed) = (flexible + (fleet is null ? 1 : 0), modelled + (generator.Metered ? 0 : 1), curtailed + (fleet is null || curtailedMw.Length == 0 ? 0 : 1));
        fleet?.Members.Add((network.WeatherSiteOf(generator.Id), network.LocationOf(generator.Id), double.MaxNumber(0, capacity.Mw(generator))));
        for (int i = 0; i < range.Length; i++)
        {
            HalfHour time = range.Start + i;
            double mw = limit[time] == 0 && double.IsNaN(meter.Mw[time]) ? 0 : meter.Mw[time], lost = double.MaxNumber(0, Math.Abs(curtailedMw[time]));
            allMw[i] += mw;
            addedBackMw[i] += fleet is null ? mw : -lost;
            if (fleet is not null)
            {
                fleet.Mw[i] += mw + lost;
                (fleet.KnownMw[i], fleet.KnownCapacityMw[i]) = double.IsNaN(mw + limit[time]) ? (fleet.KnownMw[i], fleet.KnownCapacityMw[i]) : (fleet.KnownMw[i] + mw + lost, fleet.KnownCapacityMw[i] + limit[time]);
            }
        }
    }

    /// <param name="population">By site, for demand. Without it each site weighs as many as the network nodes that name it.</param>
    /// <exception cref="InputException">The node has no readings.</exception>
    public NeedRegion Build(Func<string, WeatherFrame> weatherAt, IReadOnlyDictionary<string, double>? population = null)
    {
        if (range.IsEmpty)
        {
            throw new InputException($"node '{node.Id}' has no readings, and no complete sum of its children's");
        }

        PartWeather Weather(NeedPart part, IEnumerable<(string? Site, double Weight)> sites) => PartWeather.Of(
            part, sites.Where(one => one.Site is not null).GroupBy(one => one.Site!, one => one.Weight).Select(site => (weatherAt(site.Key), site.Sum())));
        List<RegionPart> parts = node.IsGenerator ? [] :
        [
            NeedRegion.DemandPart(
                Series.From(range, time => netMw[time] + allMw[time - range.Start]),
                Weather(NeedPart.Demand, population?.Select(site => ((string?)site.Key, site.Value))
                    ?? network.Subtree(node.Id).Where(below => !below.IsGenerator && Network.CarriesFlow(below)).Select(below => (network.WeatherSiteOf(below.Id), 1.0))),
                network.LocationOf(node.Id)),
        ];
        foreach ((NeedPart part, Fleet fleet) in fleets.Where(pair => pair.Value.Members.Sum(member => member.Mw) > 0).OrderBy(pair => pair.Key))
        {
            var shares = new Series(range.Start, [.. fleet.KnownMw.Zip(fleet.KnownCapacityMw, (mw, limit) => limit > 0 ? Math.Clamp(mw / limit, 0, 1) : double.NaN)]);
            var history = new PartHistory(part, shares, Weather(part, fleet.Members.Select(member => (member.Site, member.Mw))), fleet.Members.MaxBy(member => member.Mw).Place);
            parts.Add(new RegionPart(history, new Series(range.Start, fleet.Mw), fleet.Members.Sum(member => member.Mw)));
        }

        (int Count, string Text)[] notes =
        [
            (flexible, "Generators left out as flexible, being neither wind, solar nor hydro"), (modelled, "Generators without a meter, whose output is modelled"), (curtailed, "Generators with curtailment added back"),
        ];
        return parts.Count == 0 ? throw new InputException($"'{node.Id}' is neither wind, solar nor hydro, so it has no inflexible flow to study") : new NeedRegion(
            node.Name, [.. parts], Series.From(range, time => netMw[time] + addedBackMw[time - range.Start]), [.. notes.Where(note => note.Count > 0).Select(note => $"{note.Text}: {note.Count:N0} at {node.Name}.")]);
    }

    private static bool Says(Node generator, string word) => $"{generator.Id} {generator.Name} {generator.Fuel}".Contains(word, StringComparison.OrdinalIgnoreCase);

    private sealed class Fleet(int length)
    {
        public List<(string? Site, GeoPoint? Place, double Mw)> Members { get; } = [];

        public double[] Mw { get; } = new double[length];

        public double[] KnownMw { get; } = new double[length];

        public double[] KnownCapacityMw { get; } = new double[length];
    }
}
