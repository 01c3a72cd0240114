using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Elexon Insights' datasets and its list of units, as a bare list or under <c>data</c>.</summary>
internal static class ElexonJson
{
    public const string Units = "units";

    private static readonly Dictionary<string, UnitQuantity> Ramped = new() { ["PN"] = UnitQuantity.Pn, ["MELS"] = UnitQuantity.Mel, ["MILS"] = UnitQuantity.Mil, ["BOALF"] = UnitQuantity.Boa };

    public static IReadOnlyList<string> SystemDatasets { get; } = ["NDF", "INDO", "WINDFOR", "FUELHH"];

    public static IReadOnlyList<string> UnitDatasets { get; } = [.. Ramped.Keys, "SEL", "SIL", "NDZ", "B1610", "DISBSAD"];

    public static bool Recognises(JsonElement root) => (root.Field("data") ?? root) is { ValueKind: JsonValueKind.Array } rows && rows.EnumerateArray().Any(row => row.Field("dataset") is not null || IsUnit(row));

    /// <param name="dataset">Null takes each row's own word for it.</param>
    public static SystemData Read(JsonElement root, string? dataset = null)
    {
        List<SystemValue> values = [];
        List<(string, UnitSegment)> segments = [];
        Dictionary<string, UnitClass> classes = [];
        Dictionary<(HalfHour Time, string Link), double> links = [];
        (root.ValueKind == JsonValueKind.Array ? root.AsList("the reply") : root.List("data")).ForEach("row", row =>
        {
            HalfHour Start() => HalfHour.StartingAt(row.Time("startTime"));
            void AddValue(SystemQuantity quantity, string field, bool isForecast) =>
                values.AddRange(row.OptionalNumber(field) is { } mw ? [SystemValue.Checked(quantity, Start(), isForecast ? row.Time("publishTime") : null, mw)] : []);
            switch (dataset ?? (IsUnit(row) ? Units : row.Text("dataset").ToUpperInvariant()))
            {
                case Units when row.OptionalText("elexonBmUnit") is { } id:
                    classes[Node.CheckId("unit", id)] = ClassOf(row);
                    break;
                case "NDF" when row.OptionalText("boundary") is null or "N":
                    AddValue(SystemQuantity.Demand, "demand", isForecast: true);
                    break;
                case "INDO":
                    AddValue(SystemQuantity.Demand, "demand", isForecast: false);
                    break;
                case "WINDFOR":
                    AddValue(SystemQuantity.Wind, "generation", isForecast: true);
                    break;
                case "FUELHH" when row.Text("fuelType") == "WIND":
                    AddValue(SystemQuantity.Wind, "generation", isForecast: false);
                    break;
                case "FUELHH" when row.Text("fuelType").StartsWith("INT", StringComparison.Ordinal):
                    links[(Start(), row.Text("fuelType"))] = row.OptionalNumber("generation") ?? 0;
                    break;
                case Units or "NDF" or "FUELHH":
                    break;
                case var name:
                    // Some of the operator's own units, and most of its trades, have no Elexon id.
                    UnitSegment segment = SegmentOf(name, row);
                    segments.AddRange(row.OptionalText(name == "DISBSAD" ? "assetId" : "bmUnit") is { } unit ? [(unit, segment)] : []);
                    break;
            }
        });
        values.AddRange(links.GroupBy(link => link.Key.Time, (time, flows) => SystemValue.Checked(SystemQuantity.Interconnectors, time, null, flows.Sum(flow => flow.Value))));
        return SystemData.Of(segments) with { Series = SystemValue.ToSeries(values), Classes = classes };
    }

    /// <summary>The list of units names no dataset, and its Elexon id may be null.</summary>
    private static bool IsUnit(JsonElement row) => row.ValueKind == JsonValueKind.Object && row.TryGetProperty("elexonBmUnit", out _) && row.Field("dataset") is null;

    private static UnitClass ClassOf(JsonElement unit) => (unit.OptionalText("bmUnitType"), unit.OptionalText("fuelType")) switch
    {
        ("I", _) or (_, ['I', 'N', 'T', ..]) => UnitClass.Interconnector,
        (_, "WIND") => UnitClass.Wind,
        ("G" or "S", null) => UnitClass.Excluded,
        _ => UnitClass.Dispatchable,
    };

    private static UnitSegment SegmentOf(string dataset, JsonElement row)
    {
        UnitSegment Standing(UnitQuantity quantity, string field) => UnitSegment.Checked(quantity, row.Time("time"), null, row.Number(field), row.Number(field), null);
        UnitSegment OfPeriod(UnitQuantity quantity, double mw)
        {
            HalfHour period = LocalCalendar.England.Period(DateOnly.FromDateTime(row.Time("settlementDate").DateTime), row.Number("settlementPeriod"));
            return UnitSegment.Checked(quantity, period.Start, (period + 1).Start, mw, mw, null);
        }

        return dataset switch
        {
            "SEL" => Standing(UnitQuantity.Sel, "level"),
            "SIL" => Standing(UnitQuantity.Sil, "level"),
            "NDZ" => Standing(UnitQuantity.Ndz, "notice"),
            "B1610" => OfPeriod(UnitQuantity.Metered, 2 * row.Number("quantity")),
            "DISBSAD" => OfPeriod(UnitQuantity.Trade, 0),
            _ => UnitSegment.Checked(
                Ramped.TryGetValue(dataset, out UnitQuantity quantity) ? quantity : throw new InputException($"the dataset {InputException.Quote(dataset)} is not one of {string.Join(", ", SystemDatasets.Concat(UnitDatasets))}"),
                row.Time("timeFrom"), row.Time("timeTo"), row.Number("levelFrom"), row.Number("levelTo"),
                row.OptionalTime("notificationTime") ?? row.OptionalTime("acceptanceTime"), (int)(row.OptionalNumber("notificationSequence") ?? row.OptionalNumber("acceptanceNumber") ?? 0)),
        };
    }
}
