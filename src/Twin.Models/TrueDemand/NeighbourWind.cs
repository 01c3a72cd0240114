using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>Estimates an unmetered wind generator from the metered wind farms near it.</summary>
internal static class NeighbourWind
{
    private const int MostNeighbours = 3;
    private const double FarthestKm = 100, EarthRadiusKm = 6371;

    // A network is immutable, so its farms are listed once for all the generators that ask.
    private static readonly ConditionalWeakTable<Network, Farm[]> MeteredFarms = [];

    /// <summary>
    /// Up to three metered wind farms within 100 km, nearest first. Where a position is unknown, those that share an
    /// ancestor or a weather site follow, the closest in the network first. Empty unless the node is unmetered wind.
    /// </summary>
    public static IReadOnlyList<Node> Choose(Network network, Node generator)
    {
        if (generator is not { IsGenerator: true, Metered: false, FuelClass: FuelClass.Wind })
        {
            return [];
        }

        Farm own = Describe(network, generator);
        Farm[] farms = MeteredFarms.GetValue(network, static all =>
            [.. all.Nodes.Where(node => node is { IsGenerator: true, Metered: true, FuelClass: FuelClass.Wind }).Select(node => Describe(all, node))]);
        return [.. farms
            .Select(farm => (farm.Node, Remoteness: Remoteness(own, farm)))
            .Where(farm => double.IsFinite(farm.Remoteness))
            .OrderBy(farm => farm.Remoteness)
            .Take(MostNeighbours)
            .Select(farm => farm.Node)];
    }

    /// <summary>Capacity times the mean load factor of the neighbours that have a reading; elsewhere the modelled output.</summary>
    /// <param name="modelled">In MW. It gives the result its range.</param>
    public static Series Estimate(Node generator, Series modelled, IReadOnlyList<(Node Node, MeterHistory Readings)> neighbours)
    {
        HalfHourRange range = modelled.Range;
        (Series Mw, Series CapacityMw)[] farms = [.. neighbours.Select(farm =>
            (farm.Readings.Mw, Capacity.Unknown.With(farm.Readings).Over(range, farm.Node, farm.Readings.CapacityMw)))];
        HalfHour commissioned = generator.Commissioned is { } date ? HalfHour.StartOf(date) : range.Start;
        return Series.From(range, time =>
        {
            double sum = 0, count = 0;
            foreach ((Series mw, Series capacity) in farms)
            {
                if (capacity[time] > 0 && !double.IsNaN(mw[time]))
                {
                    (sum, count) = (sum + Math.Clamp(mw[time] / capacity[time], 0, 1), count + 1);
                }
            }

            return time < commissioned ? 0 : count > 0 && generator.CapacityMw is { } ownMw ? ownMw * sum / count : modelled[time];
        });
    }

    private static Farm Describe(Network network, Node node) =>
        new(node, network.LocationOf(node.Id), network.WeatherSiteOf(node.Id), [.. network.PathToRoot(node.Id).Select(above => above.Id).Reverse()]);

    /// <summary>Kilometres where both are placed, else a rank beyond any distance allowed. Infinite for a farm that is no guide.</summary>
    private static double Remoteness(Farm own, Farm other)
    {
        if (own.Location is { } here && other.Location is { } there)
        {
            return Kilometres(here, there) is var km and <= FarthestKm ? km : double.PositiveInfinity;
        }

        int shared = own.PathFromRoot.AsSpan().CommonPrefixLength(other.PathFromRoot);
        return shared > 0 || (own.WeatherSite is not null && own.WeatherSite == other.WeatherSite)
            ? FarthestKm + own.PathFromRoot.Length - shared
            : double.PositiveInfinity;
    }

    /// <summary>On a flat map, which is close enough over the distances allowed.</summary>
    private static double Kilometres(GeoPoint a, GeoPoint b) =>
        EarthRadiusKm * double.DegreesToRadians(double.Hypot(a.Lat - b.Lat, Math.IEEERemainder(a.Lon - b.Lon, 360) * double.CosPi((a.Lat + b.Lat) / 360)));

    private sealed record Farm(Node Node, GeoPoint? Location, string? WeatherSite, string[] PathFromRoot);
}
