using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>NeRDA's reply for one measurement, which may hold a channel for each phase and for much else.</summary>
internal sealed class NerdaSeries
{
    private readonly string? type;
    private readonly Dictionary<string, Dictionary<long, double>> channels = [];

    /// <summary>The service answers for an unknown measurement too, with no channels.</summary>
    public NerdaSeries(JsonElement root)
    {
        JsonElement reply = root.ValueKind == JsonValueKind.Array ? root.AsList("the reply").FirstOrDefault() : root;
        type = reply.OptionalText("measurementType");
        reply.OptionalList("AnalogValues").ForEach("channel", channel =>
        {
            // A channel that is listed twice is one channel, and a value that is no number is bad quality.
            string name = channel.OptionalText("aliasName")?.Split('.')[^1].ToLowerInvariant() ?? "";
            channels.TryAdd(name, []);
            channel.OptionalList("value_history").ForEach("value", sample =>
                channels[name][(sample.OptionalTime("__ts") ?? sample.Time("_ts")).UtcTicks] = sample.Field("value")?.TryNumber() ?? double.NaN);
        });
    }

    public bool HasChannels => channels.Count > 0;

    public static Quantity? QuantityOf(string? measurementType) => measurementType switch
    {
        "ThreePhaseActivePower" => Quantity.ActivePower,
        "ThreePhaseReactivePower" => Quantity.ReactivePower,
        "LineCurrent" => Quantity.Current,
        "LineToLineVoltage" => Quantity.Voltage,
        _ => null,
    };

    public bool Has(Quantity quantity) => ChannelsOf(quantity).Length > 0;

    /// <summary>Power is the sum of three phases, and current and voltage their mean. A moment that a phase lacks is left out.</summary>
    public SignalSample[] Samples(Quantity quantity)
    {
        Dictionary<long, double>[] chosen = ChannelsOf(quantity);
        return [.. chosen.Take(1).SelectMany(channel => channel.Keys).Where(ticks => chosen.All(channel => channel.ContainsKey(ticks))).Order()
            .Select(ticks => new SignalSample(ticks, chosen.Sum(channel => channel[ticks]) / (quantity is Quantity.Current or Quantity.Voltage ? chosen.Length : 1)))];
    }

    /// <summary>Three phases; else one channel for all three; else the only channel, unless it is one phase or of another type.</summary>
    private Dictionary<long, double>[] ChannelsOf(Quantity quantity)
    {
        char letter = quantity switch { Quantity.ReactivePower => 'q', Quantity.Current => 'i', Quantity.Voltage => 'v', Quantity.ApparentPower => 's', _ => 'p' };
        return "123".Select(phase => channels.GetValueOrDefault($"{letter}{phase}")).OfType<Dictionary<long, double>>().ToArray() is { Length: 3 } phases ? phases
            : channels.TryGetValue($"{letter}", out Dictionary<long, double>? whole) ? [whole]
            : channels.Count == 1 && channels.Keys.First() is not ['p' or 'q' or 's', '1' or '2' or '3'] && (QuantityOf(type) ?? quantity) == quantity ? [.. channels.Values]
            : [];
    }
}
