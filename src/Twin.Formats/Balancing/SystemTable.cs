using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>system.csv</c>, and wind forecasts with their outturns as they are saved from Elexon's.</summary>
internal static class SystemTable
{
    private static readonly (SystemQuantity Quantity, bool IsForecast, string Column)[] CaseColumns =
    [
        (SystemQuantity.Demand, true, "demand_forecast_mw"), (SystemQuantity.Demand, false, "demand_mw"), (SystemQuantity.NearDemand, true, "near_demand_forecast_mw"),
        (SystemQuantity.Wind, true, "wind_forecast_mw"), (SystemQuantity.Wind, false, "wind_mw"), (SystemQuantity.WindCapacity, true, "wind_capacity_mw"),
        (SystemQuantity.EmbeddedWind, true, "embedded_wind_forecast_mw"), (SystemQuantity.EmbeddedWindCapacity, true, "embedded_wind_capacity_mw"),
        (SystemQuantity.Solar, true, "solar_forecast_mw"), (SystemQuantity.SolarCapacity, true, "solar_capacity_mw"), (SystemQuantity.Interconnectors, false, "interconnector_mw"),
    ];

    public static bool Recognises(TableFile file) => IsWindFile(file) || file.HasColumns("time", "issued", "demand_forecast_mw") || file.HasColumns("time", "issued", "wind_forecast_mw");

    /// <summary>Of two rows for one time and issue, the later stands.</summary>
    public static SystemData Read(TableFile file) => IsWindFile(file)
        ? Read(file, "startTime", "forecastPublishTime", [(SystemQuantity.Wind, true, "forecast_MW"), (SystemQuantity.Wind, false, "actual_MW")])
        : Read(file, "time", "issued", CaseColumns);

    private static bool IsWindFile(TableFile file) => file.HasColumns("startTime", "actual_MW", "forecast_MW", "forecastPublishTime");

    private static SystemData Read(TableFile file, string timeName, string issuedName, (SystemQuantity Quantity, bool IsForecast, string Column)[] known)
    {
        var table = Table.WithColumns(file, timeName, issuedName);
        Column time = table.Require(timeName), issued = table.Require(issuedName);
        (SystemQuantity Quantity, bool IsForecast, Column Column)[] columns = [.. known.Select(one => (one.Quantity, one.IsForecast, Column: table.Find(one.Column))).Where(one => one.Column.Exists)];
        if (columns.Length == 0)
        {
            throw file.Fault($"there is no column of values; expected any of {string.Join(", ", known.Select(one => one.Column))}", table.Header.Line);
        }

        List<SystemValue> values = [];
        table.ForEachRow(row =>
        {
            var start = HalfHour.StartingAt(row.UtcTime(time));
            values.AddRange([
                .. from one in columns
                   let mw = row.OptionalNumber(one.Column)
                   where mw is not null
                   select SystemValue.Checked(one.Quantity, start, one.IsForecast ? row.UtcTime(issued) : null, mw.Value)]);
        });
        return SystemData.Of(values);
    }
}
