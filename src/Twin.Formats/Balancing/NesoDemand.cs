using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>NESO's historic demand data: outturns by settlement period.</summary>
internal static class NesoDemand
{
    private static readonly string[] Required = ["SETTLEMENT_DATE", "SETTLEMENT_PERIOD", "ND"];

    private static readonly (SystemQuantity Quantity, string Column)[] Known =
    [
        (SystemQuantity.Demand, "ND"), (SystemQuantity.EmbeddedWind, "EMBEDDED_WIND_GENERATION"), (SystemQuantity.EmbeddedWindCapacity, "EMBEDDED_WIND_CAPACITY"),
        (SystemQuantity.Solar, "EMBEDDED_SOLAR_GENERATION"), (SystemQuantity.SolarCapacity, "EMBEDDED_SOLAR_CAPACITY"),
    ];

    public static bool Recognises(TableFile file) => file.HasColumns(Required);

    /// <summary>With a node among the file's options, national demand is also that node's readings.</summary>
    public static void AddTo(Import import, TableFile file, Network network)
    {
        SystemData data = Read(file);
        import.System = import.System.With(data);
        foreach (SystemSeries demand in data.Series.Where(series => series.Quantity == SystemQuantity.Demand && file.Options.Node is not null))
        {
            import.AddReadings(network.NodeForReadings(file.Options.Node!).Id, MeterHistory.Empty with { Mw = demand.Mw });
        }
    }

    /// <summary>The file of recent days ends with forecasts, which are left out.</summary>
    public static SystemData Read(TableFile file)
    {
        var table = Table.WithColumns(file, Required);
        Column date = table.Require(Required[0]), period = table.Require(Required[1]), kind = table.Find("FORECAST_ACTUAL_INDICATOR");
        (SystemQuantity Quantity, Column Column)[] columns = Array.ConvertAll(Known, one => (one.Quantity, table.Find(one.Column)));
        Column[] links = [.. table.Columns.Where(column => Table.Key(column.Name).EndsWith("flow", StringComparison.Ordinal))];
        List<SystemValue> values = [];
        SortedDictionary<HalfHour, bool> isWhole = [];
        table.ForEachRow(row =>
        {
            HalfHour time = LocalCalendar.England.Period(Date(row, date), row.OptionalNumber(period) ?? throw new InputException($"{period.Name} is blank"));
            isWhole[time] = !row[links.LastOrDefault(columns[0].Column)].IsEmpty;
            if (row.OptionalText(kind) != "F")
            {
                values.AddRange([
                    .. columns.Select(one => (one.Quantity, Mw: row.OptionalNumber(one.Column))).Append((Quantity: SystemQuantity.Interconnectors, Mw: links.Length == 0 ? null : links.Sum(row.OptionalNumber)))
                        .Where(one => one.Mw is not null).Select(one => SystemValue.Checked(one.Quantity, time, null, one.Mw!.Value))]);
            }
        });
        (HalfHour last, bool endsWhole) = isWhole.Count > 0 ? isWhole.Last() : throw file.Fault("there are no rows under the header, so the file is cut off");
        bool isCut = LocalCalendar.England.ToLocal(last + 1).OfDay != 0 || (!endsWhole && isWhole.ContainsValue(true));
        return isCut && !file.Options.SkipBadRows ? throw file.Fault($"it ends within the day, at {last}, so it is cut off; --skip-bad-rows takes what is there") : SystemData.Of(values);
    }

    /// <summary>Some years have dates such as 01-Jan-23, whose order nothing else in the file would settle.</summary>
    private static DateOnly Date(Row row, Column column) =>
        DateOnly.TryParseExact(row[column], ["d-MMM-yy", "d-MMM-yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : DateOnly.FromDateTime(row.Time(column).Clock);
}
