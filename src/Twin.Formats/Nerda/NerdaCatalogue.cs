using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

internal sealed record NerdaMeasurement(string Id, Quantity Quantity, string Unit);

/// <summary>A transformer or a line.</summary>
internal sealed record NerdaCircuit(string[] Names, bool IsTransformer, NerdaMeasurement[] Measurements);

/// <param name="WithoutId">How many of its measurements have no id, and so cannot be fetched.</param>
internal sealed record NerdaSite(string Name, GeoPoint? Place, NerdaCircuit[] Circuits, int WithoutId);

/// <summary>NeRDA's list of substations and what is measured at each.</summary>
internal static class NerdaCatalogue
{
    /// <summary>A circuit that is listed twice is one circuit, with each id and type once.</summary>
    public static List<NerdaSite> Read(JsonElement root)
    {
        List<NerdaSite> sites = [];
        root.AsList("the reply").ForEach("site", site =>
        {
            (JsonElement Item, bool IsTransformer)[] listed = [.. site.OptionalList("transformers").Select(item => (item, true)), .. site.OptionalList("lines").Select(item => (item, false))];
            NerdaCircuit[] circuits =
            [
                .. from one in listed
                   let names = ((string[])["tx_name", "feeder_name", "line_name"]).Select(field => one.Item.OptionalText(field)).OfType<string>().ToArray()
                   where names.Length > 0
                   group (names, one.Item) by (one.IsTransformer, Name: string.Join('\n', names)) into alike
                   select new NerdaCircuit(
                       alike.First().names, alike.Key.IsTransformer,
                       [.. alike.SelectMany(one => one.Item.OptionalList("measurements")).Select(Measurement).OfType<NerdaMeasurement>().DistinctBy(found => (found.Id, found.Quantity))]),
            ];
            sites.Add(new NerdaSite(
                site.OptionalText("sds_site_id") ?? "", (site.Field("latitude")?.TryNumber(), site.Field("longitude")?.TryNumber()) is ({ } lat, { } lon) ? new GeoPoint(lat, lon) : null,
                circuits, listed.Sum(one => one.Item.OptionalList("measurements").Count(measurement => measurement.OptionalText("nerda_measurement_id") is null))));
        });
        return sites.Count > 0 ? sites : throw new InputException("it lists no substation");
    }

    /// <summary>Null for one without an id, or that says nothing of power.</summary>
    private static NerdaMeasurement? Measurement(JsonElement listed) =>
        listed.OptionalText("nerda_measurement_id") is { Length: <= 100 } id && NerdaSeries.QuantityOf(listed.OptionalText("measurementType")) is { } quantity
        && Unit.Find($"{listed.OptionalText("unitMultiplier") switch { null or "none" => "", "k" => "k", "M" => "M", _ => "?" }}{listed.OptionalText("unitSymbol")}") is { } unit && unit.Quantity == quantity
            ? new NerdaMeasurement(id, quantity, unit.Symbol)
            : null;
}
