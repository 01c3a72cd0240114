using System.Runtime.ExceptionServices;

namespace Twin.Models;

internal sealed record IssuedForecast(Node Node, NodeForecast Forecast);

/// <summary>Replays a case through the same steps as the live twin, with each node knowing only what it would have known.</summary>
internal static class Backtest
{
    /// <summary>The forecasts issued at 00:00 UTC on each date, both ends included, in order of node id. Each day is run when it is asked for.</summary>
    public static IEnumerable<IReadOnlyList<IssuedForecast>> Run(Case source, DateOnly from, DateOnly to, CancellationToken cancel, Techniques techniques = Techniques.All)
    {
        HalfHour first = HalfHour.StartOf(from), last = HalfHour.StartOf(to);
        Network network = source.Network;
        Dictionary<string, SiteWeather> sites = source.Weather.GroupBy(run => run.Site).ToDictionary(site => site.Key, site => new SiteWeather(site));
        Dictionary<string, ReplayedNode> nodes = network.Nodes.Where(Network.CarriesFlow).ToDictionary(
            node => node.Id,
            node => new ReplayedNode(source, node, network.WeatherSiteOf(node.Id) is { } site ? sites.GetValueOrDefault(site, SiteWeather.None) : SiteWeather.None, techniques));
        var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        void Each(IEnumerable<Node> some, Action<ReplayedNode> step)
        {
            try
            {
                Parallel.ForEach(some, options, node => step(nodes[node.Id]));
            }
            catch (AggregateException failure)
            {
                ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
            }
        }

        for (HalfHour issued = first; issued <= last; issued = issued.PlusDays(1))
        {
            Each(network.Nodes.Where(Network.CarriesFlow), node => node.Train(id => nodes[id]));
            foreach (Node[] level in network.LevelsFromBottom)
            {
                Each(level, node => node.Issue(issued, id => nodes[id]));
            }

            yield return [.. network.Nodes
                .Where(node => nodes.GetValueOrDefault(node.Id)?.Shared is not null)
                .Select(node => new IssuedForecast(node, nodes[node.Id].Forecast!))];
        }
    }
}
