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

    /// <summary>The children whose observations the node's are made from.</summary>
    public IEnumerable<Node> Sources => Network.FedBy(node.Id).Concat(Network.InfeedsOf(node.Id));

    /// <summary>Changes with anything that would change the node's observations or its model. A name or a rating does not.</summary>
    public string Fingerprint => field ??= Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', [
        Calendar.Key,
        Describe(node),
        .. Network.FedBy(node.Id).Select(child => $"feeds {child.Id} {Network.HasGeneration(child.Id)}"),
        .. Network.InfeedsOf(node.Id).Select(child => $"through {child.Id}"),
        .. Network.Subtree(node.Id).Where(below => below.IsGenerator).Select(Describe)]))));

    private string Describe(Node one) =>
        $"{one.Id}|{one.CapacityMw}|{one.Fuel}|{one.LoadFactor}|{one.Metered}|{one.Commissioned?.DayNumber}|{one.NormallyOpen}|{Network.WeatherSiteOf(one.Id)}|{Network.LocationOf(one.Id)}";
}
