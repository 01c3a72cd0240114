using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The one way in for networks, readings and weather, whether from the API, an import, a replay or the demo.</summary>
internal sealed class Intake(IGrainFactory grains, NetworkStore networks, WeatherStore weather, SignalIntake signals, FlexIntake flex, SystemStore system, Counters counters, TwinClock clock)
{
    private const int NodesAtOnce = 256;

    /// <summary>Changed weather older than this is history that the models should be fitted to again.</summary>
    private const int WeatherBackfillDays = 14;

    /// <summary>Stores the change and, if it alters any flow, asks for new forecasts.</summary>
    /// <exception cref="InputException">The change is refused, and nothing is stored.</exception>
    public async Task<Network> ChangeNetworkAsync(Func<Network, Network> change, LocalCalendar? calendar = null)
    {
        (StoredNetwork before, StoredNetwork after) = await networks.ChangeAsync(change, calendar);
        static IEnumerable<Node> Flows(StoredNetwork stored) => stored.Network.Nodes.Where(Network.CarriesFlow).Select(node => node with { Name = "", RatingMw = null });
        if (before.Calendar.Key != after.Calendar.Key || !Flows(before).SequenceEqual(Flows(after)))
        {
            await counters.IncrementAsync(Counter.RunRequests);
        }

        return after.Network;
    }

    /// <summary>Completes once every reading is stored.</summary>
    /// <param name="skipUnknownNodes">For a feed that goes on sending for a node after it has been removed.</param>
    /// <exception cref="InputException">A node is unknown, and nothing is stored.</exception>
    public async Task<IngestCounts> AddReadingsAsync(IReadOnlyDictionary<string, MeterHistory> readings, bool skipUnknownNodes = false)
    {
        Network network = (await networks.CurrentAsync()).Network;
        (Node Node, MeterHistory Readings)[] checkedReadings =
            [.. readings.Where(pair => !skipUnknownNodes || network.Find(pair.Key) is not null).Select(pair => (network.NodeForReadings(pair.Key), pair.Value))];
        var counts = new IngestCounts[checkedReadings.Length];
        await Parallel.ForAsync(0, counts.Length, new ParallelOptions { MaxDegreeOfParallelism = NodesAtOnce }, async (i, _) =>
            counts[i] = checkedReadings[i].Readings.Mw.Length == 0 ? default : await grains.Of(checkedReadings[i].Node).IngestAsync(checkedReadings[i].Readings));
        IngestCounts total = IngestCounts.Sum(counts);
        if (total.WantsForecast)
        {
            await counters.IncrementAsync(Counter.RunRequests);
        }

        return total;
    }

    /// <summary>Stores the runs, which starts a forecast run.</summary>
    /// <returns>False for a repeat of what was stored.</returns>
    public async Task<bool> AddWeatherAsync(IReadOnlyCollection<WeatherRun> runs)
    {
        HalfHourRange changed = runs.Count == 0 ? default : await weather.WriteAsync(runs);
        if (!changed.IsEmpty && changed.Start < clock.Current.PlusDays(-WeatherBackfillDays))
        {
            await counters.IncrementAsync(Counter.RefitRequests);
        }

        return !changed.IsEmpty;
    }

    /// <returns>False for a repeat of what was stored.</returns>
    public Task<bool> AddSystemAsync(SystemData data) => system.WriteAsync(data);

    /// <summary>Stores an import that has been read against this twin.</summary>
    public async Task<IngestCounts> AddAsync(Import import)
    {
        await flex.CheckAsync(import.Flex, (await networks.CurrentAsync()).Network.With(import.Nodes.Values));
        await ChangeNetworkAsync(network => network.With(import.Nodes.Values), import.Calendar);
        await AddWeatherAsync(import.Weather);
        await AddSystemAsync(import.System);
        IngestCounts remapped = import.Signals.Count == 0 ? default : await signals.MapAsync([.. import.Signals.Select(signal => signal.Id).Distinct()], import.Signals);
        return remapped + await AddReadingsAsync(import.Readings) + await signals.AddSamplesAsync(import.Samples) + await flex.AddAsync(import.Flex);
    }
}
