using System.Text.RegularExpressions;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Names of substations, which differ from file to file.</summary>
internal static partial class SubstationNames
{
    private static readonly string[] Trimmings =
        ["s", "stn", "ss", "substn", "substation", "primary", "bsp", "gsp", "sgp", "grid", "supergrid", "national", "site", "ngt", "transformer"];

    /// <summary>The place alone, so that "LEATON 33 11kV S STN" and "Leaton 33/11kv" are both "leaton".</summary>
    public static string Place(string name) =>
        string.Join('-', Words(Voltages().Replace(name.Replace(".", ""), " ")).Where(word => !Trimmings.Contains(word))) is { Length: > 0 } place ? place : Slug(name);

    /// <summary>An id made from a name.</summary>
    public static string Slug(string name) => string.Join('-', Words(name.Replace(".", ""))) is { Length: > 0 } slug ? slug[..Math.Min(slug.Length, 100)] : "unnamed";

    /// <summary>The id, or where it is taken, the id with a number; it is then taken.</summary>
    public static string Claim(this HashSet<string> taken, string id) => Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? id : $"{id}-{n}").First(taken.Add);

    /// <summary>The nodes at and below the one with this name or id, which becomes a root.</summary>
    /// <exception cref="InputException">No node, or more than one, has the name.</exception>
    public static IEnumerable<Node> Only(Network network, string name)
    {
        Node[] exact = [.. network.Nodes.Where(node => node.Id == name || Slug(node.Name) == Slug(name))];
        Node[] found = exact.Length > 0 ? exact : [.. network.Nodes.Where(node => !node.IsGenerator && Place(node.Name) == Place(name))];
        return found is [var top]
            ? network.Subtree(top.Id).Select(node => node == top ? node with { Parent = null } : node)
            : throw new InputException($"--only {InputException.Quote(name)} {(found.Length == 0 ? "is not in the file" : $"could be any of {SeriesChoice.List(found.Select(node => node.Id))}")}");
    }

    private static IEnumerable<string> Words(string name) => WordPattern().Matches(name.Replace("'", "").ToLowerInvariant()).Select(word => word.Value);

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex WordPattern();

    [GeneratedRegex(@"(\b(400|275|132|66|33|25|11|6)[ /]*)*[0-9]+ ?kv|dummy|\b(400|275|132|66|33)(/[0-9]+)+\b|\bs/s\b", RegexOptions.IgnoreCase)]
    private static partial Regex Voltages();
}
