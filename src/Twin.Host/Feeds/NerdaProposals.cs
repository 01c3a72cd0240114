using Twin.Formats;

namespace Twin.Host;

/// <summary>The mapping that NeRDA's last discovery proposed.</summary>
internal sealed class NerdaProposals(Settings stored, SignalStore signals, SignalIntake intake, NetworkStore networks)
{
    private const string Setting = "nerda-proposals";

    public Task ReplaceAsync(NerdaMapping mapping) => stored.WriteAsync(Setting, mapping);

    /// <summary>Without what is proposed for a node that already has signals, or of a flow that is already mapped, either of which would count twice.</summary>
    public async Task<NerdaMapping> OpenAsync()
    {
        (SignalMap map, Network network, NerdaMapping all) = (await signals.MapAsync(), (await networks.CurrentAsync()).Network, await stored.ReadAsync<NerdaMapping>(Setting) ?? new NerdaMapping([], []));
        HashSet<string> taken = [.. all.Signals.Where(one => map.OfNode(one.Node).Any() || network.Find(one.Node) is null || map.WithId(one.Signal).Any(mapped => mapped.Unit.Quantity != Quantity.Voltage)).Select(one => one.Node)];
        return all with { Signals = [.. all.Signals.Where(one => !taken.Contains(one.Node))] };
    }

    /// <param name="nodes">Null accepts every node's.</param>
    /// <returns>How many signals were mapped.</returns>
    public async Task<int> AcceptAsync(IReadOnlyCollection<string>? nodes)
    {
        Signal[] accepted = [.. (await OpenAsync()).Signals.Where(one => nodes?.Contains(one.Node) ?? true).Select(one => one.ToSignal())];
        string[] ids = [.. accepted.Select(signal => signal.Id).Distinct()];
        _ = accepted.Length == 0 ? default : await intake.MapAsync(ids, [.. ids.SelectMany((await signals.MapAsync()).WithId), .. accepted]);
        return accepted.Length;
    }
}
