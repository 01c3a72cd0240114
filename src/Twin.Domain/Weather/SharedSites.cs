using System.Globalization;

namespace Twin.Domain;

/// <summary>Gives nodes that name no weather site the nearest of a few, so that one call for weather serves many.</summary>
/// <param name="listed">The sites whose places are known from the settings.</param>
/// <param name="reachKm">A node further than this from every site starts a new one, which is named for its place.</param>
internal sealed class SharedSites(IReadOnlyDictionary<string, GeoPoint> listed, double reachKm)
{
    public static string NameOf(GeoPoint place) => string.Create(CultureInfo.InvariantCulture, $"{Math.Abs(place.Lat):0.00}{(place.Lat < 0 ? 'S' : 'N')} {Math.Abs(place.Lon):0.00}{(place.Lon < 0 ? 'W' : 'E')}");

    /// <summary>The sites that nodes name. One that is neither listed nor named for its place lies at the first such node that has a place.</summary>
    public Dictionary<string, GeoPoint> PlacesIn(Network network) => (
        from node in network.Nodes
        where node.WeatherSite is not null
        let place = PlaceOf(node.WeatherSite!) ?? network.LocationOf(node.Id)
        where place is not null
        select (Site: node.WeatherSite!, Place: place.Value)).DistinctBy(one => one.Site).ToDictionary();

    /// <summary>A node that names a site keeps it, as does one that takes a site of the network's own from a relative.</summary>
    public Network Assign(Network network)
    {
        Dictionary<string, GeoPoint> sites = listed.Concat(PlacesIn(network).Where(site => PlaceOf(site.Key) is not null)).DistinctBy(site => site.Key).ToDictionary();
        List<Node> assigned = [];
        foreach (Node node in network.LevelsFromBottom.SelectMany(level => level).Where(node => node is { WeatherSite: null, Location: not null }))
        {
            if (network.WeatherSiteOf(node.Id) is not { } inherited || sites.ContainsKey(inherited))
            {
                GeoPoint here = node.Location!.Value;
                string site = sites.Where(site => site.Value.KmTo(here) <= reachKm).OrderBy(site => site.Value.KmTo(here)).Select(site => site.Key).FirstOrDefault() ?? NameOf(here);
                sites.TryAdd(site, PlaceOf(site)!.Value);
                assigned.Add(node with { WeatherSite = site });
            }
        }

        return assigned.Count == 0 ? network : network.With(assigned);
    }

    /// <summary>Null where neither the settings nor its name give the site's place.</summary>
    private GeoPoint? PlaceOf(string site) => listed.TryGetValue(site, out GeoPoint place) ? place
        : site.Split(' ') is [[.. var lat, var north and ('N' or 'S')], [.. var lon, var east and ('E' or 'W')]]
            && double.TryParse(lat, CultureInfo.InvariantCulture, out double y) && double.TryParse(lon, CultureInfo.InvariantCulture, out double x) ? new GeoPoint(north == 'N' ? y : -y, east == 'E' ? x : -x)
        : null;
}
