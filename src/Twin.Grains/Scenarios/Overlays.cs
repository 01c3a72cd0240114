using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>
/// What one scenario has told its overlay grains, and so what each of them should come to. A new epoch makes them forget
/// everything and start again, which is how a lost event or a lost grain is made good.
/// </summary>
internal sealed class Overlays(string scenario, IGrainFactory grains, TimeProvider realTime)
{
    private const int AtOnce = 128;

    // A node whose effect has been undone stays, with none, so that versions only rise.
    private Dictionary<string, (long Version, Delta Delta)> told = [];
    private Network network = Network.Empty;
    private long epoch;

    /// <summary>Every node on the touched paths.</summary>
    public IEnumerable<string> Touched => told.Keys.SelectMany(network.FlowPath).Select(node => node.Id).Distinct();

    public async Task TellAsync(Network now, IReadOnlyDictionary<string, Delta> own, int revision, bool afresh)
    {
        afresh |= now != network;
        Dictionary<string, (long Version, Delta Delta)> before = told;
        string[] nodes = [.. own.Keys.Union(told.Keys).Where(id => now.Find(id) is not null)];
        Delta Wanted(string id) => own.GetValueOrDefault(id, Delta.None);
        HashSet<string> changed = [.. nodes.Where(id => afresh || !before.TryGetValue(id, out var held) || !held.Delta.SameAs(Wanted(id)))];
        (network, epoch) = (now, afresh ? Math.Max(epoch + 1, realTime.GetUtcNow().UtcTicks) : epoch);
        told = nodes.ToDictionary(id => id, id => (before.GetValueOrDefault(id).Version + (changed.Contains(id) ? 1 : 0), Wanted(id)));
        foreach (string[] some in changed.Chunk(AtOnce))
        {
            await Task.WhenAll(some.Select(id => Of(id).SetAsync(new ScenarioContribution { Child = id, Epoch = epoch, Version = told[id].Version, Revision = revision, Block = told[id].Delta.ToBytes() })));
        }
    }

    /// <summary>From the node's overlay where the streams have caught up, and otherwise from the effects themselves.</summary>
    public async Task<Delta> ChangeAtAsync(string node) => Below(node) is not { Length: > 0 } below ? Delta.None
        : await Of(node).GetAsync() is var heard && IsCurrent(heard, below) ? Delta.FromBytes(heard.Block)
        : Delta.Sum(below.Select(own => own.Delta));

    /// <summary>Whether everything has reached the top of each path.</summary>
    public async Task<bool> HaveSettledAsync()
    {
        string[] tops = [.. told.Keys.Select(id => network.FlowPath(id).Last().Id).Distinct()];
        return (await Task.WhenAll(tops.Select(top => Of(top).GetAsync()))).All(heard => IsCurrent(heard, Below(heard.Child)));
    }

    public Task CloseAsync() => Task.WhenAll(Touched.Select(id => Of(id).CloseAsync()));

    private (long Version, Delta Delta)[] Below(string node) => [.. told.Where(own => network.FlowPath(own.Key).Any(above => above.Id == node)).Select(own => own.Value)];

    private bool IsCurrent(ScenarioContribution heard, (long Version, Delta Delta)[] below) => heard.Epoch == epoch && heard.Version == below.Sum(own => own.Version);

    private IOverlayGrain Of(string node) => grains.GetGrain<IOverlayGrain>(OverlayGrain.KeyOf(scenario, node));
}
