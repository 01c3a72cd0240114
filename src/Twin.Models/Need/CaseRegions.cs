namespace Twin.Models;

/// <summary>The regions of a case, from its readings as they were sent.</summary>
/// <param name="curtailed">By generator: what it was told not to make.</param>
internal sealed class CaseRegions(Case source, IReadOnlyDictionary<string, MeterHistory> curtailed, IReadOnlyDictionary<string, double>? population = null)
{
    private readonly Dictionary<string, SiteWeather> sites = source.Weather.GroupBy(run => run.Site).ToDictionary(site => site.Key, site => new SiteWeather(site));
    private readonly Dictionary<string, WeatherFrame> frames = [];

    public NeedRegion Of(string id)
    {
        Node node = RegionBuilder.Studied(source.Network.Find(id) ?? throw new InputException(
            $"node {InputException.Quote(id)} is not in the network, which has {string.Join(", ", source.Network.Nodes.Take(12).Select(one => one.Id))}{(source.Network.Nodes.Count > 12 ? ", ..." : "")}"));
        if (population?.Keys.FirstOrDefault(site => !sites.ContainsKey(site)) is { } unknown)
        {
            throw new InputException($"the site {InputException.Quote(unknown)} has a weight but no weather; the case has {string.Join(", ", sites.Keys.Take(20).DefaultIfEmpty("none"))}");
        }

        var builder = new RegionBuilder(source.Network, node, Net(node));
        foreach (Node generator in builder.Generators)
        {
            builder.Add(generator, Output(generator), curtailed.GetValueOrDefault(generator.Id, MeterHistory.Empty).Mw);
        }

        return builder.Build(WeatherAt, population);
    }

    private WeatherFrame WeatherAt(string site) => frames.GetValueOrDefault(site) ?? (frames[site] = sites.GetValueOrDefault(site, SiteWeather.None).AllKnownAt(HalfHour.Supported.End));

    private Series Net(Node node)
    {
        if (node.IsGenerator)
        {
            return Output(node).Mw.Map(mw => -mw);
        }

        if (source.Readings.TryGetValue(node.Id, out MeterHistory? meter))
        {
            return meter.Mw;
        }

        Series[] parts = [.. (source.Network.InfeedsOf(node.Id) is [_, ..] infeeds ? infeeds : source.Network.FedBy(node.Id)).Select(Net)];
        return parts.Length == 0 ? Series.Empty : Series.From(source.Measured, time => parts.Sum(part => part[time]));
    }

    private MeterHistory Output(Node generator)
    {
        if (generator.Metered)
        {
            return source.Readings.GetValueOrDefault(generator.Id, MeterHistory.Empty);
        }

        HalfHourRange range = source.Measured;
        string site = source.Network.WeatherSiteOf(generator.Id) ?? "";
        var context = new ForecastContext(source.Network, generator, source.Calendar, sites.GetValueOrDefault(site, SiteWeather.None), range.End);
        var shares = new Series(range.Start, DefaultOutput.LoadFactorsOf(generator, new GeneratorFeatures(context, generator.FuelClass, range, WeatherAt(site))));
        Series capacity = Capacity.Unknown.Over(range, generator, Series.Empty);
        return MeterHistory.Empty with { Mw = Series.From(range, time => shares[time] * double.MaxNumber(0, capacity[time])) };
    }
}
