using System.Runtime.ExceptionServices;

namespace Twin.Models;

internal sealed record IssuedForecast(Node Node, NodeForecast Forecast);

/// <summary>Replays a case through the same steps as the live twin, with each node knowing only what it would have known.</summary>
internal static class Backtest
{
    /// <summary>The forecasts issued at 00:00 UTC on each date, both ends included, in order of node id. Each day is run when it is asked for.</summary>
    public static IEnumerable<IReadOnlyList<IssuedForecast>> Run(Case source, DateOnly from, DateOnly to, CancellationToken cancel)
    {
        HalfHour first = HalfHour.StartOf(from), last = HalfHour.StartOf(to);
        Network network = source.Network;
        Dictionary<string, SiteWeather> sites = source.Weather.GroupBy(run => run.Site).ToDictionary(site => site.Key, site => new SiteWeather(site));
        Dictionary<string, ReplayedNode> nodes = network.Nodes.Where(Network.CarriesFlow).ToDictionary(
            node => node.Id,
            node => new ReplayedNode(source, node, network.WeatherSiteOf(node.Id) is { } site ? sites.GetValueOrDefault(site, SiteWeather.None) : SiteWeather.None));
        var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        for (HalfHour issued = first; issued <= last; issued = issued.PlusDays(1))
        {
            foreach (Node[] level in network.LevelsFromBottom)
            {
                try
                {
                    Parallel.ForEach(level, options, node => nodes[node.Id].Issue(issued, id => nodes[id]));
                }
                catch (AggregateException failure)
                {
                    ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
                }
            }

            yield return [.. network.Nodes
                .Where(node => nodes.GetValueOrDefault(node.Id)?.Shared is not null)
                .Select(node => new IssuedForecast(node, nodes[node.Id].Shared!.Forecast))];
        }
    }
}
