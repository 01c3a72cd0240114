using Twin.Domain;

namespace Twin.Formats;

/// <summary>Gives the places of an imported weather file to the network's sites.</summary>
internal sealed class WeatherImport(Network network, ReadOptions options, ReadLog log)
{
    private const double ReachKm = 30;

    /// <summary>A station serves the site that has its id, and each site to which it is the nearest in the file. Any other keeps its own name.</summary>
    /// <exception cref="FileException">A value is not physically possible.</exception>
    public List<WeatherRun> ToRuns(string path, List<PlacedWeather> places)
    {
        if (options.Site is not null && places.Count > 1)
        {
            throw new FileException($"{path}: it has {places.Count} places, so --site cannot name them");
        }

        ILookup<PlacedWeather?, string> served = new SharedSites(new Dictionary<string, GeoPoint>(), ReachKm).PlacesIn(network).ToLookup(
            site => places.Find(place => place.Station == site.Key) ?? places.Where(place => place.Place.KmTo(site.Value) <= ReachKm).MinBy(place => place.Place.KmTo(site.Value)), site => site.Key);
        List<WeatherRun> runs = [];
        foreach (PlacedWeather place in places)
        {
            string[] sites = options.Site is { } named ? [named] : [.. served[place].DefaultIfEmpty(place.Station ?? SharedSites.NameOf(place.Place))];
            if (options.Site is null && (served.Contains(place) || places.Count == 1))
            {
                log.Assume(path, $"the weather at {SharedSites.NameOf(place.Place)} is for the site {string.Join(" and ", sites.Select(site => $"'{site}'"))}", "--site");
            }

            try
            {
                runs.AddRange(sites.SelectMany(site => place.ToRuns(site, options.Issued ?? place.Issued ?? Guessed(path, place))));
            }
            catch (InputException e)
            {
                throw new FileException($"{path}: {e.Message}", e);
            }
        }

        return runs;
    }

    private DateTimeOffset? Guessed(string path, PlacedWeather place)
    {
        var now = HalfHour.Containing(TimeProvider.System.GetUtcNow());
        HalfHour? issued = place.Last > now ? now : place.Columns.Any(column => column.Member is not null) ? place.Columns.SelectMany(column => column.Values).Min(value => (HalfHour?)value.Time) : null;
        log.Assume(path, issued is null ? "its times are past, so it is taken as observed weather" : $"it is a forecast, issued at {issued}", "--issued");
        return issued?.Start;
    }
}
