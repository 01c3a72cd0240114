using System.Text.Json;
using System.Text.Json.Serialization;

namespace Twin.Host;

/// <param name="Share">Of the node's flow. Left out, the targets share all of it evenly.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record TargetBody(string? Node = null, double? Share = null);

/// <summary>Something that might happen. The manual's page on scenarios says which sizes each type reads.</summary>
/// <param name="Type">
/// generatorOutage, curtailment, newConnection, loadStep, loadScale, evUptake, heatPumpUptake, solarUptake, battery, loadTransfer,
/// transformerOutage, newRating, weatherChange or flexibilityEvent.
/// </param>
/// <param name="From">On a half-hour. Left out, it has always been so; and without `to` it goes on.</param>
/// <param name="Key">Makes it safe to send again.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ScenarioEventBody(
    string? Type = null,
    string? Node = null,
    string? From = null,
    string? To = null,
    string? Key = null,
    double? Mw = null,
    double? Mwh = null,
    double? Share = null,
    double? Factor = null,
    double? Count = null,
    string? Fuel = null,
    IReadOnlyList<TargetBody?>? Targets = null,
    double? TemperatureC = null,
    double? IrradianceFactor = null,
    double? WindFactor = null,
    string? Direction = null,
    double? PriceGbpKwh = null,
    string? Provider = null)
{
    public static ScenarioEventBody Of(ScenarioEvent change) => new(
        change.TypeName, change.Node, change.Span.Start == HalfHour.Supported.Start ? null : change.Span.Start.ToString(), change.Span.End == HalfHour.Supported.End ? null : change.Span.End.ToString(),
        change.Key, change.Mw, change.Mwh, change.Share, change.Factor, change.Count, change.Fuel, change.Targets?.Select(target => new TargetBody(target.Node, target.Share)).ToArray(),
        change.TemperatureC, change.IrradianceFactor, change.WindFactor, change.Direction is { } direction ? EnumNames.Of(direction) : null, change.PriceGbpKwh, change.Provider);

    /// <param name="batchKey">Gives a key to each event that has none.</param>
    public static ScenarioEvent[] ToEvents(IReadOnlyList<ScenarioEventBody?> bodies, string? batchKey = null) => bodies.Count > Scenario.MostEvents
        ? throw new InputException($"{bodies.Count:N0} events are over the limit of {Scenario.MostEvents} in a scenario")
        : [.. Problems.Each("events", bodies, body => body.ToEvent()).Select((change, i) => batchKey is null ? change : change with { Key = change.Key ?? $"{Domain.Node.CheckId("key", batchKey)}/{i}" })];

    /// <summary>One event, or a list of them.</summary>
    public static ScenarioEvent[] ToEvents(JsonElement sent, string? batchKey = null)
    {
        try
        {
            return ToEvents(sent.ValueKind == JsonValueKind.Array ? sent.Deserialize<ScenarioEventBody?[]>(JsonSerializerOptions.Web)! : [sent.Deserialize<ScenarioEventBody>(JsonSerializerOptions.Web)], batchKey);
        }
        catch (JsonException e)
        {
            throw new InputException(Problems.Explain(e), e);
        }
    }

    private ScenarioEvent ToEvent()
    {
        string spelt = string.Concat((Type ?? throw Problems.Missing("type")).Where(char.IsLetter));
        EventType type = Enum.TryParse(spelt, ignoreCase: true, out EventType parsed) ? parsed
            : throw new InputException($"type {InputException.Quote(Type)} is not one of {string.Join(", ", Enum.GetValues<EventType>().Select(ScenarioEvent.NameOf))}");
        HalfHour start = From is null ? HalfHour.Supported.Start : HalfHour.StartingAt(RouteValues.Time("from", From)), end = To is null ? HalfHour.Supported.End : HalfHour.StartingAt(RouteValues.Time("to", To));
        return new ScenarioEvent(type, Node ?? throw Problems.Missing("node"), end > start ? new HalfHourRange(start, end) : throw new InputException($"to ({end}) is not after from ({start})"))
        {
            Key = Key is null ? null : Domain.Node.CheckId("key", Key),
            Mw = Mw,
            Mwh = Mwh,
            Share = Share,
            Factor = Factor,
            Count = Count,
            Fuel = Fuel,
            Targets = Targets?.Select(target => new TransferTarget(target?.Node ?? throw Problems.Missing("a target's node"), target.Share ?? 1.0 / Targets.Count)).ToArray(),
            TemperatureC = TemperatureC,
            IrradianceFactor = IrradianceFactor,
            WindFactor = WindFactor,
            Direction = Direction is null ? null : EnumNames.Parse<Direction>("direction", Direction),
            PriceGbpKwh = PriceGbpKwh,
            Provider = Provider,
        };
    }
}

/// <param name="Pinned">The issue of the run to stand on, or latest. Left out, or live, the scenario follows the live forecast.</param>
/// <param name="Saved">Keeps it for ever, and not for 24 hours after its last change.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ScenarioBody(string? Name = null, IReadOnlyList<ScenarioEventBody?>? Events = null, string? Pinned = null, bool? Saved = null);

/// <param name="Note">Why it has no effect now.</param>
internal sealed record HeldEvent(int Number, ScenarioEventBody Event, bool Dispatched, string? Note);

/// <param name="ExpiresAt">In real time; null once it is saved.</param>
internal sealed record ScenarioReply(string Id, string Name, string Owner, int Revision, DateTime? Pinned, DateTime? ExpiresAt, IReadOnlyList<HeldEvent> Events)
{
    public static ScenarioReply From(ScenarioState state) => new(
        state.Scenario.Id, state.Scenario.Name, state.Scenario.Owner, state.Scenario.Revision, Wire.Time(state.Scenario.Pinned), state.Scenario.ExpiresAt?.UtcDateTime,
        [.. state.Scenario.Events.Select(change => new HeldEvent(change.Number, ScenarioEventBody.Of(change), change.IsDispatched, state.Notes.GetValueOrDefault(change.Number)))]);
}

internal sealed record ScenarioSummary(string Id, string Name, string Owner, int Events, DateTime CreatedAt, DateTime? ExpiresAt);

internal sealed record ScenarioList(IReadOnlyList<ScenarioSummary> Items);

/// <summary>From now to the end of the forecast. The fields that begin with base are of the live twin, or of the other scenario.</summary>
/// <param name="PeakMw">The median net flow of the largest size.</param>
/// <param name="Risk">The highest chance of passing the limit.</param>
internal sealed record ComparedNode(string Node, string Name, double? BasePeakMw, double? PeakMw, double? BaseRisk, double? Risk, double? ChangeMwh);

internal sealed record ComparisonReply(string Scenario, string? With, IReadOnlyList<ComparedNode> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}
