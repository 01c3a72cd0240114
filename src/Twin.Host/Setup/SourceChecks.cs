using Twin.Formats;

namespace Twin.Host;

/// <summary>Checks that each part of the network has something to feed it, and each feed something to do.</summary>
internal static class SourceChecks
{
    private const int MostListed = 5;

    /// <summary>On the stored network, with the folder's own files laid over it.</summary>
    /// <exception cref="InputException">One of those files is refused.</exception>
    public static async Task<List<Finding>> RunAsync(TwinSettings settings, Database database)
    {
        var counters = new Counters(database);
        (Network network, SignalMap map) = ((await new NetworkStore(database, counters, new Settings(database)).CurrentAsync()).Network, await new SignalStore(database, counters).MapAsync());
        Import files = new ImportReader(network, map, new ReadOptions(), new ReadLog()).Read(FolderFiles.In(settings));
        (network, map, FeedSettings feeds) = (network.With(files.Nodes.Values), map.With([.. SettlementFeeds.Listed(settings.Feeds.Settlement)]).With(files.Signals), settings.Feeds);
        HashSet<string> fed = [.. map.Signals.Select(signal => signal.Node), .. (await new HistoryStore(database).MeteredHeadsAsync()).Select(head => head.Node)];
        network = feeds.HasWeather ? WeatherFeeds.SitesOf(feeds).Assign(network) : network;
        (Dictionary<string, GeoPoint> places, List<string> stored) = (WeatherFeeds.SitesOf(feeds).PlacesIn(network), await new WeatherStore(database).SitesAsync());
        IEnumerable<string> NodesOf(Func<Signal, bool> which) => map.Signals.Where(which).Select(signal => signal.Node);
        bool HasWeather(string site) => stored.Contains(site) || (feeds.OpenMeteo.Enabled && places.ContainsKey(site)) || (feeds.Mosmix.Enabled && feeds.WeatherSites.Exists(one => one.Name == site && one.Station is not null));
        List<Finding> findings = [network.Nodes.Count == 0 ? new(Severity.Fix, "network", $"there are no nodes; list them in {settings.PathOf(FolderFiles.NetworkFile)}, or use twin import") : new(Severity.Ok, "network", $"{network.Nodes.Count:N0} nodes, {map.Signals.Count:N0} signals")];
        void Add(Severity verdict, string area, IEnumerable<string> subjects, string text)
        {
            string[] all = [.. subjects.Distinct()];
            findings.AddRange(all.Length == 0 ? [] : [new Finding(verdict, area, $"{string.Join(", ", all.Take(MostListed))}{(all.Length > MostListed ? $" and {all.Length - MostListed:N0} more" : "")}: {text}")]);
        }

        Add(Severity.Fix, "mappings", NodesOf(signal => network.Find(signal.Node) is null), "mapped, but not in the network; correct or delete those signals");
        Add(Severity.Fix, "mappings", NodesOf(signal => network.Find(signal.Node) is { IsGenerator: true, Metered: false }), "has signals, but they are ignored until it is marked as metered");
        Add(Severity.Fix, "mappings", NodesOf(signal => NerdaMapping.MeasurementOf(signal) is not null && !feeds.Nerda.IsOn), "mapped to NeRDA, which is off; set Feeds:Nerda:Username and ApiKey");
        Add(Severity.Fix, "mappings", NodesOf(signal => SettlementFeeds.SiteOf(signal) is not null && string.IsNullOrEmpty(feeds.Settlement.Url)), "mapped to a settlement site, but Feeds:Settlement:Url is not set");
        Add(Severity.Fix, "mappings", NodesOf(signal => (SettlementFeeds.IsMeter(signal) || SettlementFeeds.SiteOf(signal) is not null) && signal.Unit.Symbol != "kWh"), "settlement data is in kWh; change the mapping's unit");
        Add(Severity.Note, "mappings", network.Nodes.Where(node => node.IsGenerator ? node.Metered && !fed.Contains(node.Id) : Network.CarriesFlow(node) && network.ChildrenOf(node.Id).All(child => child.IsGenerator) && !fed.Contains(node.Id)).Select(node => node.Id),
            $"no readings and no signal{(feeds.Nerda.IsOn ? "; NeRDA's proposals are on the Feeds screen once the twin runs" : $"; map them in {FolderFiles.SignalsFile}, or import readings")}");
        Add(Severity.Note, "weather", network.Nodes.Where(node => (node.IsGenerator || fed.Contains(node.Id)) && !(network.WeatherSiteOf(node.Id) is { } site && HasWeather(site))).Select(node => node.Id),
            feeds.HasWeather ? "no weather reaches it; give it a lat and lon, and for MOSMIX a site with a station" : "forecast without weather; enable Feeds:OpenMeteo or Feeds:Mosmix, or import some");
        Add(Severity.Fix, "feeds", feeds.Mosmix.Enabled && !feeds.WeatherSites.Exists(site => site.Station is not null) ? ["mosmix"] : [], "no site in Feeds:WeatherSites has a Station");
        Add(Severity.Fix, "feeds", !feeds.Nerda.IsOn && feeds.Nerda.Username is { Length: > 0 } ? ["nerda"] : [], "it has a Username but no key; set the variable Feeds__Nerda__ApiKey");
        Add(Severity.Fix, "feeds", feeds.Settlement.Folder is { Length: > 0 } folder && !Directory.Exists(settings.PathOf(folder)) ? [settings.PathOf(folder)] : [], "the settlement folder does not exist");
        Add(Severity.Fix, "feeds", feeds.Neso.Node is { Length: > 0 } id && network.Find(id) is null ? [id] : [], "Feeds:Neso:Node is not in the network");
        Add(Severity.Note, "feeds", feeds.Elexon.Enabled && !network.Nodes.Any(node => node.Kind == NodeKind.System) ? ["elexon"] : [], "no node is of kind system, so its data sets no reserve");
        foreach (string name in FeedSetup.Names(feeds))
        {
            FeedItemState[] failing = [.. (await new FeedStore(database).ItemsAsync(name)).Where(item => item.Fault is not null)];
            findings.Add(failing is [var first, ..] ? new(Severity.Note, "feeds", $"{name} is on, and last failed at {failing.Length} of its items, such as {first.Label}: {first.Fault}") : new(Severity.Ok, "feeds", $"{name} is on"));
        }

        return findings;
    }
}
