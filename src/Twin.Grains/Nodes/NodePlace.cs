using System.Security.Cryptography;
using System.Text;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>A node in one version of the network.</summary>
internal sealed class NodePlace(StoredNetwork stored, Node node)
{
    public long Version => stored.Version;

    public Network Network => stored.Network;

    public LocalCalendar Calendar => stored.Calendar;

    public Node Node => node;

    /// <summary>The children from which the node's flow is now made.</summary>
    public IEnumerable<Node> Sources => SourcesIn(Network);

    /// <summary>Those that it had before a move, and has no longer.</summary>
    public IEnumerable<Node> FormerSources => Eras.SkipLast(1).SelectMany(era => SourcesIn(era.Network)).ExceptBy(Sources.Select(child => child.Id), child => child.Id);

    public IReadOnlyList<Era> Eras => field ??= stored.History.ErasOf(node.Id);

    /// <summary>The moves that took flow into the node, as 1, or out of it, as -1.</summary>
    public IReadOnlyList<(Move Move, int Sign)> Crossings => field ??= [.. stored.History.Crossing(node.Id)];

    /// <summary>The parts of the range between those moves. The step at one is no fault, so each part is cleaned by itself.</summary>
    public IEnumerable<HalfHourRange> SteadyParts(HalfHourRange range) => Crossings.Select(crossing => crossing.Move.At).Prepend(range.Start)
        .Zip(Crossings.Select(crossing => crossing.Move.At).Append(range.End), (start, end) => new HalfHourRange(start, end).Intersect(range)).Where(part => !part.IsEmpty);

    /// <summary>Changes with anything that would change the node's observations or its model. A name or a rating does not.</summary>
    public string Fingerprint => field ??= Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', [
        Calendar.Key,
        Describe(node),
        .. Eras.SkipLast(1).Select(era => $"until {era.Range.End}"),
        .. Network.FedBy(node.Id).Select(child => $"feeds {child.Id} {Network.HasGeneration(child.Id)}"),
        .. Network.InfeedsOf(node.Id).Select(child => $"through {child.Id}"),
        .. Network.Subtree(node.Id).Where(below => below.IsGenerator).Select(Describe)]))));

    public IEnumerable<Node> SourcesIn(Network era) => era.FedBy(node.Id).Concat(era.InfeedsOf(node.Id));

    private string Describe(Node one) =>
        $"{one.Id}|{one.CapacityMw}|{one.Fuel}|{one.LoadFactor}|{one.Metered}|{one.Commissioned?.DayNumber}|{one.NormallyOpen}|{Network.WeatherSiteOf(one.Id)}|{Network.LocationOf(one.Id)}";
}
