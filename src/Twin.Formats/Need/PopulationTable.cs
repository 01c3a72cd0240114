using Twin.Domain;

namespace Twin.Formats;

/// <summary>A table of <c>site,population</c>.</summary>
internal static class PopulationTable
{
    public static Dictionary<string, double> Read(TableFile file)
    {
        var table = Table.WithColumns(file, "site");
        Column site = table.Require("site"), population = table.Require("population", "weight");
        Dictionary<string, double> sites = [];
        table.ForEachRow(row => sites[row.Text(site)] = row.OptionalNumber(population) is >= 0 and var people ? people : throw new InputException($"{population.Name} must be a number, not under 0"));
        return sites.Values.Sum() > 0 ? sites : throw file.Fault("no site has any population");
    }
}
