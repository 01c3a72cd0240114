using System.Text.Json;
using System.Text.Json.Nodes;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Reads GeoJSON polygons of the areas that nodes supply.</summary>
internal static class SupplyAreas
{
    /// <returns>The features that name a node, with that as their one property, and a description of each that names none.</returns>
    /// <exception cref="InputException">It is not a collection of polygons in degrees.</exception>
    public static (JsonObject Matched, List<string> Unmatched) Read(JsonElement collection, Network network)
    {
        ILookup<string, string> byName = network.Nodes.ToLookup(node => SubstationNames.Slug(node.Name), node => node.Id);
        (JsonArray matched, List<string> unmatched) = ([], []);
        JsonElement features = Field(collection, "features");
        foreach ((int index, JsonElement feature) in features.ValueKind == JsonValueKind.Array ? features.EnumerateArray().Index() : throw new InputException("the body is not a GeoJSON feature collection"))
        {
            JsonElement geometry = Field(feature, "geometry"), properties = Field(feature, "properties");
            int depth = Field(geometry, "type").ToString() switch { "Polygon" => 2, "MultiPolygon" => 3, _ => throw new InputException($"features[{index}] is not a polygon") };
            if (!IsInDegrees(Field(geometry, "coordinates"), depth))
            {
                throw new InputException($"features[{index}] is not in degrees of longitude and latitude; convert it from any grid to WGS 84");
            }

            string[] labels = [Field(feature, "id").ToString(), .. properties.ValueKind == JsonValueKind.Object ? properties.EnumerateObject().Select(property => property.Value.ToString()) : []];
            string? node = labels.FirstOrDefault(label => network.Find(label) is not null)
                ?? labels.Where(label => label.Length > 0).Select(label => byName[SubstationNames.Slug(label)].ToArray()).FirstOrDefault(ids => ids.Length == 1)?[0];
            if (node is null)
            {
                unmatched.Add($"features[{index}]: {InputException.Quote(labels.FirstOrDefault(label => label.Length > 0) ?? "")}");
                continue;
            }

            matched.Add(new JsonObject { ["type"] = "Feature", ["properties"] = new JsonObject { ["node"] = node }, ["geometry"] = JsonSerializer.SerializeToNode(geometry) });
        }

        return (new JsonObject { ["type"] = "FeatureCollection", ["features"] = matched }, unmatched);
    }

    private static JsonElement Field(JsonElement holder, string name) => holder.ValueKind == JsonValueKind.Object && holder.TryGetProperty(name, out JsonElement value) ? value : default;

    private static bool IsInDegrees(JsonElement part, int depth) => part.ValueKind == JsonValueKind.Array && (depth > 0
        ? part.EnumerateArray().All(inner => IsInDegrees(inner, depth - 1))
        : part.GetArrayLength() >= 2 && part.EnumerateArray().All(value => value.ValueKind == JsonValueKind.Number) && Math.Abs(part[0].GetDouble()) <= 180 && Math.Abs(part[1].GetDouble()) <= 90);
}
