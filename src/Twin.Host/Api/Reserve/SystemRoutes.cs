using System.Text.Json.Serialization;

namespace Twin.Host;

/// <param name="Quantity">demand, near-demand, wind, wind-capacity, embedded-wind, embedded-wind-capacity, solar, solar-capacity or interconnectors.</param>
/// <param name="Issued">When a forecast was published. Null for an outturn.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SystemValueBody(string? Quantity, string? Time, double? Mw, string? Issued = null)
{
    public static IEnumerable<SystemValueBody> From(SystemSeries series) => series.Mw.Range.Times.Where(time => !double.IsNaN(series.Mw[time]))
        .Select(time => new SystemValueBody(EnumNames.Of(series.Quantity), time.ToString(), series.Mw[time], series.Issued?.ToString()));

    public SystemValue ToValue() => SystemValue.Checked(
        EnumNames.Parse<SystemQuantity>("quantity", Quantity ?? throw Problems.Missing("quantity")), HalfHour.Parse(Time ?? throw Problems.Missing("time")),
        Issued is null ? null : IsoTime.Parse(Issued), Mw ?? throw Problems.Missing("mw"));
}

/// <param name="Class">dispatchable, wind, interconnector or excluded.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BalancingUnitBody(string? Unit, string? Class);

/// <param name="Quantity">pn, mel, mil, sel, sil, ndz, boa, metered, forecast or trade.</param>
/// <param name="Level">MW with export positive, or minutes for ndz.</param>
/// <param name="To">Null for a sel, sil or ndz that stands until the next.</param>
/// <param name="Notified">Null where only the final value is known.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SegmentBody(string? Unit, string? Quantity, string? From, double? Level, string? To = null, double? LevelTo = null, string? Notified = null, int Sequence = 0)
{
    public static SegmentBody Of(string unit, UnitSegment segment)
    {
        static string? Written(long seconds) => seconds == long.MaxValue ? null : DateTimeOffset.FromUnixTimeSeconds(seconds).ToString("O");
        return new(unit, EnumNames.Of(segment.Quantity), Written(segment.From), segment.FromLevel, Written(segment.To), segment.ToLevel, Written(segment.Notified), segment.Sequence);
    }

    public (string, UnitSegment) ToSegment() => (Node.CheckId("unit", Unit ?? throw Problems.Missing("unit")), UnitSegment.Checked(
        EnumNames.Parse<UnitQuantity>("quantity", Quantity ?? throw Problems.Missing("quantity")), IsoTime.Parse(From ?? throw Problems.Missing("from")), To is null ? null : IsoTime.Parse(To),
        Level ?? throw Problems.Missing("level"), LevelTo ?? Level.Value, Notified is null ? null : IsoTime.Parse(Notified), Sequence));
}

/// <param name="Changed">False for a repeat of what was stored.</param>
internal sealed record SystemReply(bool Changed);

/// <summary>The way in for what the system's reserve is set from.</summary>
internal static class SystemRoutes
{
    public static void MapSystemRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder send = api.MapGroup("system").WithTags("Reserve").RequireAuthorization(Permission.SendMeasurements);
        send.MapPost("values", AddValuesAsync).WithSummary("Store forecasts and outturns of national demand, wind and solar.");
        send.MapPost("units", async (BalancingUnitBody?[] units, SystemStore store) => new SystemReply(await store.WriteAsync(SystemData.Empty with
        {
            Classes = Problems.Each("units", units, unit => (Id: Node.CheckId("unit", unit.Unit ?? throw Problems.Missing("unit")), Class: EnumNames.Parse<UnitClass>("class", unit.Class ?? throw Problems.Missing("class"))))
                .GroupBy(unit => unit.Id).ToDictionary(unit => unit.Key, unit => unit.Last().Class),
        }))).WithSummary("Say which error each balancing unit counts toward.");
        send.MapPost("segments", async (SegmentBody?[] segments, SystemStore store) => new SystemReply(await store.WriteAsync(SystemData.Of(Problems.Each("segments", segments, body => body.ToSegment())))))
            .WithSummary("Store balancing units' notifications, limits, acceptances, meter readings and trades.");
    }

    private static async Task<SystemReply> AddValuesAsync(SystemValueBody?[] values, SystemStore store)
    {
        List<SystemValue> sent = Problems.Each("values", values, body => body.ToValue());
        ApiLimits.CheckSpan(sent.GroupBy(value => (value.Quantity, value.Issued), value => value.Time));
        return new SystemReply(await store.WriteAsync(SystemData.Of(sent)));
    }
}
