using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>units.csv</c>.</summary>
internal static class UnitsTable
{
    public static bool Recognises(TableFile file) => file.HasColumns("unit", "portfolio") && !file.HasColumns("kwh");

    /// <param name="isWhole">Whether every unit that another is behind must be in the file.</param>
    public static List<FlexUnit> Read(TableFile file, Network network, bool isWhole)
    {
        var table = Table.WithColumns(file, "unit", "portfolio");
        Column id = table.Require("unit"), portfolio = table.Require("portfolio"), assetClass = table.Find("asset_class"), count = table.Find("count");
        Column segment = table.Find("segment"), behind = table.Find("behind"), control = table.Find("control");
        OrderedDictionary<string, (FlexUnit Unit, long Line)> units = [];
        table.ForEachRow(row =>
        {
            string? Optional(Column column) => row.IsAbsent(column) ? null : row.Text(column);
            double homes = row.OptionalNumber(count) ?? 1;
            FlexUnit unit = new FlexUnit(row.Text(id), network.Portfolio(row.Text(portfolio)).Id, Optional(assetClass) ?? FlexUnit.DefaultClass, double.IsInteger(homes) ? (int)homes : 0)
            {
                Segment = Optional(segment),
                Behind = Optional(behind),
                IsControl = row.Flag(control),
            }.Checked();
            if (!units.TryAdd(unit.Id, (unit, row.Line)) && units[unit.Id].Unit != unit)
            {
                throw new InputException($"unit '{unit.Id}' is a duplicate of the one on line {units[unit.Id].Line}");
            }
        });

        foreach ((FlexUnit unit, long line) in units.Values.Where(entry => entry.Unit.Behind is { } outer && (isWhole || units.ContainsKey(outer))))
        {
            try
            {
                unit.CheckPlace(network, other => units.GetValueOrDefault(other).Unit);
            }
            catch (InputException e)
            {
                throw file.Fault(e.Message, line);
            }
        }

        return [.. units.Values.Select(entry => entry.Unit)];
    }
}
