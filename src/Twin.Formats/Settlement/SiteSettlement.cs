using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>One pseudonymous site's half-hourly export, as a settlement service sends it: a bare list, or one under <c>data</c>.</summary>
internal static class SiteSettlement
{
    /// <returns>In kWh.</returns>
    public static SignalSample[] Read(JsonElement root, LocalCalendar days)
    {
        List<SignalSample> samples = [];
        (root.ValueKind == JsonValueKind.Array ? root.AsList("the reply") : root.List("data")).ForEach("row", row =>
        {
            HalfHour period = days.Period(DateOnly.FromDateTime(row.Time("date").DateTime), row.Number("period"));
            samples.AddRange(row.OptionalText("quantity") is null or "AE" && row.OptionalNumber("kwh") is { } kwh ? [new SignalSample(period.Start.UtcTicks, kwh, row.OptionalText("flag") is not (null or "A"))] : []);
        });
        return [.. samples];
    }
}
