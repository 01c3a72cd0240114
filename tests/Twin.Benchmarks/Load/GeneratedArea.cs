using System.Text.Json;
using Twin.Domain;
using Twin.Host;

namespace Twin.Benchmarks;

/// <summary>A simulated licence area: metered feeders, ten to a primary, with an unmetered solar farm at every other primary and eight weather sites.</summary>
internal sealed class GeneratedArea
{
    public const string Root = "area";

    private const int ReadingsInARequest = 100_000;

    private readonly SimulatedWeather[] sites = [.. Enumerable.Range(0, 8).Select(i => new SimulatedWeather($"site{i}", new GeoPoint(50.8 + (0.15 * i), -1.3), new Noise(1)))];

    public GeneratedArea(int feeders)
    {
        (int primaries, int bsps, int gsps) = (feeders / 10, Math.Max(1, feeders / 100), Math.Max(1, feeders / 600));
        IEnumerable<Node> Level(string prefix, NodeKind kind, int count, Func<int, string> parent) => Enumerable.Range(0, count).Select(i => new Node($"{prefix}{i}", kind, parent(i), $"{prefix}{i}"));
        Feeders = [.. Level("f", NodeKind.Feeder, feeders, i => $"p{i / 10}").Select(node => node with { RatingMw = 4 })];
        Network = new Network([
            new Node(Root, NodeKind.GspGroup, null, "Area"), .. Level("g", NodeKind.Gsp, gsps, _ => Root), .. Level("b", NodeKind.Bsp, bsps, i => $"g{i % gsps}"), .. Feeders,
            .. Level("p", NodeKind.Primary, primaries, i => $"b{i / 10 % bsps}").Select((node, i) => node with { WeatherSite = sites[i % sites.Length].Site, Location = sites[i % sites.Length].Place }),
            .. Level("s", NodeKind.Generator, primaries / 2, i => $"p{2 * i}").Select(node => node with { Fuel = "solar", CapacityMw = 3 })]);
    }

    public Network Network { get; }

    public Node[] Feeders { get; }

    /// <summary>What was observed over the range, and the single run and the 40 members that are issued at its end.</summary>
    public WeatherRun[] Weather(HalfHourRange past) => [.. sites.SelectMany(site => site.Ensemble(past.End).Append(site.Forecast(past.End)).Append(site.Observed(past)))];

    public IEnumerable<(Node Feeder, Series Mw)> Readings(HalfHourRange range, int most = int.MaxValue)
    {
        Dictionary<string, Conditions[]> weather = sites.ToDictionary(site => site.Site, site => site.Actual(range));
        LocalHalfHour[] local = [.. range.Times.Select(LocalCalendar.England.ToLocal)];
        foreach (Node feeder in Feeders.Take(most))
        {
            (var demand, Conditions[] here) = (new SimulatedDemand(2, new Noise(2).For(feeder.Id)), weather[Network.WeatherSiteOf(feeder.Id)!]);
            yield return (feeder, Series.From(range, time => Math.Round(demand.At(time, local[time - range.Start], here[time - range.Start]), 3)));
        }
    }

    /// <summary>The readings as the bodies of requests, feeder by feeder.</summary>
    public IEnumerable<byte[]> Bodies(HalfHourRange range)
    {
        string[] times = [.. range.Times.Select(time => time.ToString())];
        return Readings(range).SelectMany(one => times.Select((time, i) => new { node = one.Feeder.Id, time, mw = one.Mw.Values[i] })).Chunk(ReadingsInARequest).Select(rows => JsonSerializer.SerializeToUtf8Bytes(rows));
    }
}
