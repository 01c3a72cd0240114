using Twin.Domain;

namespace Twin.Formats;

/// <summary>Balancing units' data as a table, for what Elexon does not publish: earlier notifications, wind units' forecasts and trades.</summary>
internal static class UnitDataTable
{
    public static bool Recognises(TableFile file) => file.HasColumns("unit", "quantity", "from", "to", "level");

    public static SystemData Read(TableFile file)
    {
        var table = Table.WithColumns(file, "unit", "quantity", "from", "to", "level");
        Column unit = table.Require("unit"), quantity = table.Require("quantity"), from = table.Require("from"), to = table.Require("to"), level = table.Require("level");
        Column levelTo = table.Find("level_to"), notified = table.Find("notified"), kind = table.Find("class");
        List<(string, UnitSegment)> segments = [];
        Dictionary<string, UnitClass> classes = [];
        table.ForEachRow(row =>
        {
            (string id, UnitQuantity what) = (Node.CheckId("unit", row.Text(unit)), EnumNames.Parse<UnitQuantity>("quantity", row.Text(quantity)));
            if (row.OptionalText(kind) is { } name)
            {
                classes[id] = EnumNames.Parse<UnitClass>("class", name);
            }

            if ((row.OptionalNumber(level) ?? (what == UnitQuantity.Trade ? 0 : null)) is { } first)
            {
                segments.Add((id, UnitSegment.Checked(what, row.UtcTime(from), row.IsAbsent(to) ? null : row.UtcTime(to), first, row.OptionalNumber(levelTo) ?? first, row.IsAbsent(notified) ? null : row.UtcTime(notified))));
            }
        });
        return SystemData.Of(segments) with { Classes = classes };
    }
}
