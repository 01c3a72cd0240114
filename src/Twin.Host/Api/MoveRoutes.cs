using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <param name="From">The half-hour from which it hangs there, past or future. The default is now.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MoveBody(string? Parent = null, string? From = null);

/// <param name="Planned">True while it is still to come.</param>
internal sealed record MoveReply(string Node, string? FormerParent, string Parent, DateTime From, bool Planned);

internal sealed record MoveList(IReadOnlyList<MoveReply> Items);

/// <summary>Real transfers, which change a node's parent from a time on and leave the past as it was.</summary>
internal static class MoveRoutes
{
    public static void MapMoveRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder read = api.MapGroup("nodes/{id}/moves").WithTags("Network"), change = read.MapGroup("").RequireAuthorization(Permission.Dispatch);
        read.MapGet("", ListAsync).WithSummary("The moves of the node, and those of others to or from it.");
        change.MapPost("", AddAsync).WithSummary("Move the node, and all below it, to another parent from a time on.");
        change.MapDelete("", WithdrawAsync).WithSummary("Withdraw its planned moves.");
    }

    private static async Task<Ok<MoveList>> ListAsync(string id, NetworkStore networks)
    {
        StoredNetwork stored = await networks.CurrentAsync();
        string node = stored.Network.NodeAt(id).Id;
        return TypedResults.Ok(new MoveList([.. stored.Moves.Where(move => node == move.Node || node == move.FromParent || node == move.ToParent)
            .Select(move => new MoveReply(move.Node, move.FromParent, move.ToParent, Wire.Time(move.At), !move.IsApplied))]));
    }

    private static async Task<Ok<MoveList>> AddAsync(string id, MoveBody body, NetworkStore networks, Reconfiguration reconfiguration, TwinClock clock)
    {
        await reconfiguration.MoveAsync(
            (await networks.NodeAtAsync(id)).Id, body.Parent ?? throw Problems.Missing("parent"), body.From is null ? clock.Current : HalfHour.StartingAt(RouteValues.Time("from", body.From)));
        return await ListAsync(id, networks);
    }

    private static async Task<NoContent> WithdrawAsync(string id, NetworkStore networks, Reconfiguration reconfiguration)
    {
        await reconfiguration.WithdrawAsync((await networks.NodeAtAsync(id)).Id);
        return TypedResults.NoContent();
    }
}
