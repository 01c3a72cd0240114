using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>NESO's Future Energy Scenarios tables ED1 and ES1 as published, and a node's own small table.</summary>
internal static class FutureTables
{
    private static readonly (string Column, NeedPart Part)[] OwnColumns =
    [
        ("peak_mw", NeedPart.Demand), ("wind_mw", NeedPart.Wind), ("embedded_wind_mw", NeedPart.EmbeddedWind), ("solar_mw", NeedPart.Solar), ("hydro_mw", NeedPart.Hydro),
        ("heat_pump_gwh", NeedPart.HeatPumps), ("ev_gwh", NeedPart.Evs),
    ];

    private enum Item { Peak, Shifting, HomeEvPeak, OtherEvPeak, HomeHeatPeak, OtherHeatPeak, HomeEvEnergy, OtherEvEnergy, HomeHeatEnergy }

    /// <summary>Null for a file that is none of the three.</summary>
    public static FutureSize[]? TryRead(TableFile file) =>
        (file.HasColumns("Data item", "Unit") ? Demand(file) : file.HasColumns("Connection", "Variable", "Type") ? Supply(file) : file.HasColumns("pathway", "year") ? Own(file) : null) switch
        {
            [] => throw file.Fault("the table gives no peak demand, heat pumps, EVs, or capacity of wind, solar or hydro"),
            var sizes => sizes,
        };

    /// <exception cref="InputException">The file is none of the three, or is faulty.</exception>
    public static FutureSize[] Read(TableFile file) => TryRead(file)
        ?? throw file.Fault($"this is not a Future Energy Scenarios table ED1 or ES1, nor a table of pathway, year and any of {string.Join(", ", OwnColumns.Select(own => own.Column))}");

    /// <summary>ED1's levels are nested, so each figure is taken from one named row.</summary>
    private static FutureSize[] Demand(TableFile file)
    {
        var table = Table.WithColumns(file, "Data item", "Unit");
        Column name = table.Require("Data item"), unit = table.Require("Unit"), fuel = table.Find("Fuel");
        Dictionary<(string Pathway, int Year), Dictionary<Item, double>> years = [];
        ForEachValue(table, row => row.OptionalText(fuel) is { } text && Table.Key(text) != "electricity" ? null : ItemOf(Table.Key(row.Text(name)), Table.Key(row.Text(unit))), (pathway, year, item, value) =>
            (years.GetValueOrDefault((pathway, year)) ?? (years[(pathway, year)] = []))[item.Item] = item.Scale * value);

        return [.. years.Where(year => year.Value.ContainsKey(Item.Peak)).SelectMany(year =>
        {
            double Of(params Item[] items) => items.Sum(year.Value.GetValueOrDefault);
            double heatPeak = Of(Item.HomeHeatPeak, Item.OtherHeatPeak);

            // Smart shifting is flexibility, so it goes back on. Commercial heat pumps have no energy row, and take homes' hours of use.
            (NeedPart Part, double Value, Item Source)[] sizes =
            [
                (NeedPart.Demand, Of(Item.Peak) + Math.Abs(Of(Item.Shifting)) - heatPeak - Of(Item.HomeEvPeak, Item.OtherEvPeak), Item.Peak),
                (NeedPart.HeatPumps, Of(Item.HomeHeatEnergy) * (Of(Item.HomeHeatPeak) > 0 ? heatPeak / Of(Item.HomeHeatPeak) : 1), Item.HomeHeatEnergy),
                (NeedPart.Evs, Of(Item.HomeEvEnergy, Item.OtherEvEnergy), Item.HomeEvEnergy),
            ];
            return sizes.Where(size => year.Value.ContainsKey(size.Source)).Select(size => new FutureSize(year.Key.Pathway, year.Key.Year, size.Part, size.Value));
        })];
    }

    /// <summary>With what turns the row's unit into MW or GWh.</summary>
    private static (Item Item, double Scale)? ItemOf(string name, string unit)
    {
        bool Starts(string words) => name.StartsWith(Table.Key(words), StringComparison.Ordinal);
        Item? item = unit switch
        {
            "gw" or "mw" => Starts("GBFES Peak Customer Demand: Total") ? Item.Peak : Starts("Residential Peak Shifting") ? Item.Shifting
                : Starts("Residential EVs at Peak") ? Item.HomeEvPeak : Starts("Commercial EVs at Peak") ? Item.OtherEvPeak
                : Starts("Residential Heat Pumps at Peak") ? Item.HomeHeatPeak : Starts("Commercial Heat Pumps at Peak") ? Item.OtherHeatPeak : null,
            "gwh" or "twh" => Starts("Residential Electric Vehicles") ? Item.HomeEvEnergy : Starts("Commercial Electric Vehicles") ? Item.OtherEvEnergy : Starts("Residential Heat Pumps") ? Item.HomeHeatEnergy : null,
            _ => null,
        };
        return item is { } known ? (known, unit is "gw" or "twh" ? 1000 : 1) : null;
    }

    private static FutureSize[] Supply(TableFile file)
    {
        var table = Table.WithColumns(file, "Connection", "Variable", "Type");
        Column connection = table.Require("Connection"), variable = table.Require("Variable"), type = table.Require("Type"), subtype = table.Find("SubType");
        Dictionary<(string Pathway, int Year, NeedPart Part, string Row), double> capacities = [];
        ForEachValue(
            table,
            row => (Table.Key(row.Text(variable)), Table.Key(row.OptionalText(connection) ?? ""), Table.Key(row.OptionalText(type) ?? "")) switch
            {
                (not "capacitymw", _, _) or (_, "nonnetworked", _) => (NeedPart?)null,
                (_, var level, "offshorewind" or "onshorewind") => level == "transmission" ? NeedPart.Wind : NeedPart.EmbeddedWind,
                (_, _, "solarpv" or "solar") => NeedPart.Solar,
                (_, _, "hydro") => NeedPart.Hydro,
                _ => null,
            } is { } part ? (Part: part, Row: $"{row.Text(connection)}|{row.Text(type)}|{row.OptionalText(subtype)}") : ((NeedPart Part, string Row)?)null,
            (pathway, year, item, value) => capacities[(pathway, year, item.Part, item.Row)] = value);
        return [.. capacities.GroupBy(one => (one.Key.Pathway, one.Key.Year, one.Key.Part), one => one.Value).Select(part => new FutureSize(part.Key.Pathway, part.Key.Year, part.Key.Part, part.Sum()))];
    }

    /// <summary>Goes through the year columns of each row that is wanted.</summary>
    private static void ForEachValue<T>(Table table, Func<Row, T?> itemOf, Action<string, int, T, double> take)
        where T : struct
    {
        Column pathway = table.Require("Pathway", "Scenario");
        (Column Column, int Year)[] years = [.. table.Columns.Select(column => (column, Year: int.TryParse(column.Name, CultureInfo.InvariantCulture, out int year) ? year : 0)).Where(one => one.Year is >= 1970 and <= 2200)];
        table.ForEachRow(row =>
        {
            if (itemOf(row) is { } item)
            {
                foreach ((Column column, int year) in years.Where(year => !row.IsAbsent(year.Column)))
                {
                    take(row.Text(pathway), year, item, row.OptionalNumber(column)!.Value);
                }
            }
        });
    }

    private static FutureSize[] Own(TableFile file)
    {
        var table = Table.WithColumns(file, "pathway", "year");
        Column pathway = table.Require("pathway"), year = table.Require("year");
        (Column Column, NeedPart Part)[] columns = [.. OwnColumns.Select(own => (table.Find(own.Column), own.Part))];
        Dictionary<(string, int, NeedPart), FutureSize> sizes = [];
        Dictionary<string, string> spellings = [];
        table.ForEachRow(row =>
        {
            string name = spellings.GetValueOrDefault(Table.Key(row.Text(pathway))) ?? (spellings[Table.Key(row.Text(pathway))] = row.Text(pathway));
            int when = row.OptionalNumber(year) is >= 1970 and <= 2200 and var number && double.IsInteger(number) ? (int)number : throw new InputException("year must be a whole number from 1970 to 2200");
            foreach ((Column column, NeedPart part) in columns)
            {
                if (row.OptionalNumber(column) is { } value)
                {
                    sizes[(name, when, part)] = value is >= 0 and <= 1e7
                        ? new FutureSize(name, when, part, value, IsLocal: true)
                        : throw new InputException($"{column.Name} must be from 0 to 10,000,000, not {value}");
                }
            }
        });
        return [.. sizes.Values];
    }
}
