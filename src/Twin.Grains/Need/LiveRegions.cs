using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Reads what a study needs from the live twin: cleaned histories, weather, and what the portfolios would deliver.</summary>
internal sealed class LiveRegions(NetworkStore networks, HistoryStore histories, WeatherStore weather, FlexQueries flex, EventModels events, StudyWorker worker, TwinClock clock)
{
    private const int UsualEventHalfHours = 4;

    /// <summary>The node's region, and the link's if there is one.</summary>
    /// <exception cref="InputException">A node is unknown, or has no readings.</exception>
    public async Task<(NeedRegion[] Regions, LocalCalendar Calendar)> ReadAsync(NeedJob job, CancellationToken cancel)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        List<NeedRegion> regions = [];
        foreach (Node node in new[] { job.Request.Node, job.Request.LinkNode }.OfType<string>().Select(id => RegionBuilder.Studied(network[id])))
        {
            var builder = new RegionBuilder(network, node, await SeriesAsync(node, job.Until, point => point.Has(Quality.Partial | Quality.Suspect) ? double.NaN : point.Net));
            foreach (Node generator in builder.Generators)
            {
                var meter = new MeterHistory(await SeriesAsync(generator, job.Until, point => point.Generation), Series.Empty, (await histories.ReadingsAsync(generator.Id, builder.Range)).CapacityMw);
                await Task.Run(() => builder.Add(generator, meter, Series.Empty), cancel);
            }

            Dictionary<string, SiteWeather> sites = [];
            foreach (string site in builder.Sites)
            {
                sites[site] = await weather.ReadAsync(site);
            }

            regions.Add(await worker.RunAsync(() => builder.Build(site => sites[site].AllKnownAt(job.Until)), cancel));
        }

        return ([.. regions], calendar);
    }

    /// <summary>Asks the response model about an event at each time of tomorrow, at the middle of the prices it has seen. Null where it can say nothing.</summary>
    public async Task<PortfolioReach?> ReachAsync(string id)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        if (!network.HasPortfolios(id) || await flex.ModelsAsync() is not { } models)
        {
            return null;
        }

        HalfHour tomorrow = calendar.Day(calendar.ToLocal(clock.Current).Date.AddDays(1)).Start;
        Dictionary<Direction, double[]> reach = Enum.GetValues<Direction>().ToDictionary(direction => direction, _ => new double[HalfHour.PerDay]);
        foreach ((Direction direction, double[] mw) in reach)
        {
            for (int start = 0; start < HalfHour.PerDay && models.Any.RangeOf(direction) is { } seen; start += UsualEventHalfHours)
            {
                var span = HalfHourRange.Of(tomorrow + start, seen.Clamp(UsualEventHalfHours));
                var change = new ScenarioEvent(EventType.FlexibilityEvent, id, span) { Direction = direction, PriceGbpKwh = (seen.LowestPrice + seen.HighestPrice) / 2 };
                try
                {
                    (AreaOffers asked, AreaResponse response) = await events.AskAsync(change);
                    mw.AsSpan(start, UsualEventHalfHours).Fill(Math.Max(0, EventModels.Call(network, change, asked, response).Mwh / asked.Terms.Hours));
                }
                catch (InputException)
                {
                    // The model has seen no such event, so nothing is counted on at that time.
                }
            }
        }

        return reach.Values.Any(mw => mw.Max() > 0) ? new PortfolioReach(reach[Direction.Down], reach[Direction.Up], UsualEventHalfHours) : null;
    }

    private async Task<Series> SeriesAsync(Node node, HalfHour until, Func<Observation, double> valueOf)
    {
        Series[] days = [.. (await histories.ObservationDaysAsync(node.Id, new HalfHourRange(HalfHour.Supported.Start, until))).Select(day => day.Observations.Select(valueOf))];
        return Series.Layered(days.Aggregate(default(HalfHourRange), (range, day) => range.Cover(day.Range)).Intersect(new HalfHourRange(HalfHour.Supported.Start, until)), days);
    }
}
