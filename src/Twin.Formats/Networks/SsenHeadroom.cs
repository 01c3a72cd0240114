using System.Text.RegularExpressions;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>SSEN's headroom dashboard data: its GSPs, BSPs and primaries, with positions and transformer ratings.</summary>
internal static partial class SsenHeadroom
{
    private static readonly string[] Required = ["Substation", "Upstream GSP", "Upstream BSP", "Substation Type"];

    public static bool Recognises(TableFile file) => file.HasColumns("Upstream GSP", "Substation Type");

    public static Network Read(TableFile file)
    {
        var table = Table.WithColumns(file, Required);
        Column name = table.Require("Substation"), gsp = table.Require("Upstream GSP"), bsp = table.Require("Upstream BSP"), type = table.Require("Substation Type");
        Column lat = table.Find("Location Latitude"), lon = table.Find("Location Longitude"), nameplate = table.Find("Transformer Nameplate Ratings");
        List<(Node Node, string? Upstream, long Line)> rows = [];
        HashSet<string> ids = [];
        table.ForEachRow(row =>
        {
            string text = row.Text(name).ReplaceLineEndings(" ");
            Node node = new Node(SubstationNames.Slug(text), NodeKinds.Parse(row.Text(type)), null, text)
            {
                Location = GeoPoint.From(row.OptionalNumber(lat), row.OptionalNumber(lon)),
                RatingMw = InstalledMva(row.OptionalText(nameplate)),
            }.Checked();
            string? upstream = !row.IsAbsent(bsp) ? row.Text(bsp) : !row.IsAbsent(gsp) && node.Kind != NodeKind.Gsp ? row.Text(gsp) : null;
            if (!rows.Exists(earlier => earlier.Upstream == upstream && earlier.Node with { Id = node.Id } == node))
            {
                rows.Add((node with { Id = ids.Claim(node.Id) }, upstream, row.Line));
            }
        });

        file.Log.Note(file.Path, "a rating is the sum of the transformers' highest nameplate MVA, taken as MW; connected generation is left out, since the file gives no fuel");
        return new Network(rows.Select(row => row.Node with
        {
            Parent = row.Upstream is null ? null
                : ids.Contains(SubstationNames.Slug(row.Upstream)) ? SubstationNames.Slug(row.Upstream)
                : throw file.Fault($"{InputException.Quote(row.Node.Name)} hangs from {InputException.Quote(row.Upstream)}, which is not in the file", row.Line),
        }));
    }

    /// <summary>"2 x 7.5 / 15 + 1 x 10/20MVA" is 50: each transformer at its forced-cooling rating.</summary>
    private static double? InstalledMva(string? nameplate) =>
        nameplate?.Split('(')[0].Split('+').Select(part => Bank().Match(part)).ToArray() is { } banks && banks.All(bank => bank.Success)
        && banks.Sum(bank => (bank.Groups["count"].Success ? double.Parse(bank.Groups["count"].ValueSpan) : 1) * double.Parse(bank.Groups["mva"].ValueSpan)) is > 0 and var mva
            ? Math.Round(mva, 6)
            : null;

    [GeneratedRegex(@"^\s*(?:(?<count>[0-9]{1,2})\s*[x×]\s*)?(?:[0-9.]+\s*/\s*)*(?<mva>[0-9]+(?:\.[0-9]+)?)\s*(?:MVA)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Bank();
}
