using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;
using Twin.Formats;

namespace Twin.Host;

/// <param name="Areas">A GeoJSON feature collection, each feature with its node as its one property.</param>
internal sealed record MapReply(string? TileUrl, string? TileCredit, JsonNode? Areas);

internal sealed record AreasReply(int Areas, IReadOnlyList<string> Unmatched);

/// <summary>What is drawn under the network.</summary>
internal static class MapRoutes
{
    private const string Setting = "supply-areas";

    public static void MapMapRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder map = api.MapGroup("map").WithTags("Network");
        map.MapGet("", GetAsync).WithSummary("The optional tiles and supply areas.");
        map.MapPut("areas", SetAsync).RequireAuthorization(Permission.Administer).WithSummary("Replace the supply areas with GeoJSON polygons. Some property of each must be a node's id or name.");
    }

    private static async Task<Ok<MapReply>> GetAsync(Settings settings, IOptions<TwinOptions> options) => TypedResults.Ok(new MapReply(
        options.Value.TileUrl is "" ? null : options.Value.TileUrl, options.Value.TileCredit is "" ? null : options.Value.TileCredit, await settings.ReadAsync<JsonNode>(Setting)));

    private static async Task<Ok<AreasReply>> SetAsync(System.Text.Json.JsonElement areas, NetworkStore networks, Settings settings)
    {
        (JsonObject matched, List<string> unmatched) = SupplyAreas.Read(areas, (await networks.CurrentAsync()).Network);
        await settings.WriteAsync(Setting, matched);
        return TypedResults.Ok(new AreasReply(matched["features"]!.AsArray().Count, unmatched));
    }
}
