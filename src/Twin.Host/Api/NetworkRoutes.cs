using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>Reading and changing the network.</summary>
internal static class NetworkRoutes
{
    public static void MapNetworkRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder read = api.MapGroup("").WithTags("Network"), change = read.MapGroup("").RequireAuthorization(Permission.Administer);
        read.MapGet("nodes", ListAsync).WithSummary("List nodes in order of id, all or of one parent or kind.");
        read.MapGet("nodes/{id}", GetAsync).WithSummary("Get one node.");
        change.MapPost("nodes", AddAsync).WithSummary("Add a node.");
        change.MapPatch("nodes/{id}", PatchAsync).WithSummary("Change the fields given; null clears one.");
        change.MapDelete("nodes/{id}", RemoveAsync).WithSummary("Remove a node that has no children. Its readings are kept.");
        change.MapPost("network", MergeAsync).WithSummary("Add or replace many nodes, and set the calendar, all or nothing.");
    }

    private static async Task<Ok<NodePage>> ListAsync(NetworkStore networks, string? parent, string? kind, string? after, int limit = 1000)
    {
        if (limit is < 1 or > ApiLimits.NodesInAPage)
        {
            throw new InputException($"limit must be from 1 to {ApiLimits.NodesInAPage}");
        }

        Network network = (await networks.CurrentAsync()).Network;
        NodeKind? wanted = kind is null ? null : NodeKinds.Parse(kind);
        Node[] found = [.. (parent is null ? network.Nodes : network.ChildrenOf(network.NodeAt(parent).Id))
            .Where(node => (wanted ?? node.Kind) == node.Kind && string.CompareOrdinal(node.Id, after) > 0)
            .Take(limit + 1)];
        Dictionary<string, string?> nextQuery = new() { ["parent"] = parent, ["kind"] = kind, ["limit"] = $"{limit}", ["after"] = found.ElementAtOrDefault(limit - 1)?.Id };
        string? next = found.Length > limit ? $"{TwinApi.Root}/nodes{QueryString.Create(nextQuery.Where(pair => pair.Value is not null))}" : null;
        return TypedResults.Ok(new NodePage([.. found.Take(limit).Select(NodeBody.From)], next));
    }

    private static async Task<Ok<NodeBody>> GetAsync(string id, NetworkStore networks) => TypedResults.Ok(NodeBody.From(await networks.NodeAtAsync(id)));

    private static async Task<Created<NodeBody>> AddAsync(NodeBody body, Intake intake)
    {
        Node node = body.ToNode();
        await intake.ChangeNetworkAsync(network => network.Find(node.Id) is null
            ? network.With([node])
            : throw new StatusException(StatusCodes.Status409Conflict, $"node '{node.Id}' is a duplicate: the network already has that id"));
        return TypedResults.Created($"{TwinApi.Root}/nodes/{Uri.EscapeDataString(node.Id)}", NodeBody.From(node));
    }

    private static async Task<Ok<NodeBody>> PatchAsync(string id, JsonElement fields, Intake intake)
    {
        Network changed = await intake.ChangeNetworkAsync(network => network.With([Patched(network.NodeAt(id), fields)]));
        return TypedResults.Ok(NodeBody.From(changed.NodeAt(id)));
    }

    private static async Task<NoContent> RemoveAsync(string id, Intake intake)
    {
        await intake.ChangeNetworkAsync(network => network.Without(network.NodeAt(id).Id));
        return TypedResults.NoContent();
    }

    private static async Task<Ok<NetworkReply>> MergeAsync(NetworkBody body, Intake intake)
    {
        List<Node> nodes = Problems.Each("nodes", body.Nodes, node => node.ToNode());
        return TypedResults.Ok(new NetworkReply((await intake.ChangeNetworkAsync(network => network.With(nodes), body.ToCalendar())).Nodes.Count));
    }

    private static Node Patched(Node node, JsonElement fields)
    {
        if (fields.ValueKind != JsonValueKind.Object)
        {
            throw new InputException("the body must be an object of the fields to change");
        }

        JsonObject merged = JsonSerializer.SerializeToNode(NodeBody.From(node), JsonSerializerOptions.Web)!.AsObject();
        foreach (JsonProperty field in fields.EnumerateObject())
        {
            merged[field.Name] = JsonSerializer.SerializeToNode(field.Value);
        }

        try
        {
            Node patched = merged.Deserialize<NodeBody>(JsonSerializerOptions.Web)!.ToNode();
            return patched.Id == node.Id ? patched : throw new InputException($"the id of node '{node.Id}' cannot be changed");
        }
        catch (JsonException e)
        {
            throw new InputException(Problems.Explain(e), e);
        }
    }
}
