using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>A node's forecast with all that is laid over it.</summary>
/// <param name="Planned">Planned moves, and the scenario's change.</param>
/// <param name="Dispatched">Flexibility events and curtailments.</param>
internal sealed record NodeView(Node Node, Basis Basis, Delta Planned, Delta Dispatched, Ratings Ratings)
{
    public Delta Standing => Planned.Plus(Dispatched);

    public Series LimitMw => Ratings.LimitOf(Node, Basis.Range);

    public Outline Outline => Outline.Of(Basis.With(Standing, Node));
}

/// <summary>Puts together what one node looks like in the live twin or in a scenario.</summary>
internal sealed class Views(NetworkStore networks, Bases bases, Commitments commitments, IGrainFactory grains)
{
    /// <summary>Null where the node has no forecast.</summary>
    /// <param name="change">The scenario's at the node, if the caller has it already.</param>
    public async Task<NodeView?> OfAsync(Node node, Scenario? scenario, Delta? change = null)
    {
        change ??= scenario is null ? Delta.None : await grains.Scenario(scenario.Id).ChangeAtAsync(node.Id);
        Committed committed = await commitments.CurrentAsync();
        return await bases.OfAsync(node.Id, scenario) is not { } basis ? null : new NodeView(
            node,
            basis,
            committed.Moves.GetValueOrDefault(node.Id, Delta.None).Plus(change),
            committed.Dispatched.GetValueOrDefault(node.Id, Delta.None),
            new Ratings((await networks.CurrentAsync()).Network, scenario?.Events ?? []));
    }
}
