using Twin.Domain;

namespace Twin.Formats;

/// <summary>NGED's list of substation positions, looked up by a name that is spelled differently elsewhere.</summary>
internal sealed class NgedLocations
{
    /// <summary>A namesake further than this from the substation above is another place.</summary>
    private const double FurthestKm = 90;

    private readonly ILookup<string, (NodeKind? Kind, GeoPoint At)> byPlace;

    public NgedLocations(IEnumerable<TableFile> files)
    {
        List<(string Place, NodeKind? Kind, GeoPoint At)> sites = [];
        foreach (TableFile file in files)
        {
            var table = Table.WithColumns(file, "Substation Name", "Substation Type", "Latitude", "Longitude");
            Column name = table.Require("Substation Name"), type = table.Require("Substation Type"), lat = table.Require("Latitude"), lon = table.Require("Longitude");
            table.ForEachRow(row =>
            {
                if (GeoPoint.From(row.OptionalNumber(lat), row.OptionalNumber(lon)) is { } at)
                {
                    sites.Add((SubstationNames.Place(row.Text(name)), KindOf(row.Text(type)), at));
                }
            });
        }

        byPlace = sites.ToLookup(site => site.Place, site => (site.Kind, site.At));
    }

    public static bool Recognises(TableFile file) => file.HasColumns("Substation Name", "Substation Type", "Latitude", "Longitude");

    /// <summary>Prefers a site of the same kind, and then the nearest to <paramref name="near"/>.</summary>
    public GeoPoint? Find(string name, NodeKind kind, GeoPoint? near) => byPlace[SubstationNames.Place(name)]
        .Where(site => !(near?.KmTo(site.At) > FurthestKm))
        .OrderBy(site => (site.Kind != kind, near?.KmTo(site.At)))
        .Select(site => (GeoPoint?)site.At)
        .FirstOrDefault();

    private static NodeKind? KindOf(string type) => Table.Key(type) switch
    {
        "supergridsubstation" => NodeKind.Gsp,
        "bulksupplypoint" => NodeKind.Bsp,
        "primarysubstation" => NodeKind.Primary,
        _ => null,
    };
}
