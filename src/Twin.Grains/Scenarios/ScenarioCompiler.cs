using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <param name="Notes">By event number, why one has no effect now.</param>
internal sealed record Compiled(ScenarioPlan Plan, Dictionary<int, string> Notes);

/// <summary>Gathers what one scenario's events read, keeps it until the forecasts move on, and makes the plan.</summary>
internal sealed class ScenarioCompiler(NetworkStore networks, ForecastStore forecasts, Bases bases, EventModels models, TwinClock clock)
{
    private readonly Dictionary<string, Basis?> read = [];
    private readonly Dictionary<string, Effect[]> prepared = [];
    private Dictionary<string, long> versions = [];
    private (long Network, HalfHour? Pinned) footing;

    /// <summary>Whether the network, or a forecast that was read, has changed. If so, what was kept is dropped.</summary>
    public async Task<bool> HasMovedOnAsync(Scenario scenario)
    {
        (long, HalfHour?) now = ((await networks.CurrentAsync()).Version, scenario.Pinned);
        Dictionary<string, long> latest = scenario.Pinned is null ? await forecasts.VersionsAsync([.. versions.Keys.Union(scenario.Events.Select(change => change.Node))]) : [];
        bool moved = now != footing || versions.Any(held => latest.GetValueOrDefault(held.Key) != held.Value);
        if (moved)
        {
            read.Clear();
            prepared.Clear();
        }

        (footing, versions) = (now, scenario.Pinned is null ? scenario.Events.Select(change => change.Node).Distinct().ToDictionary(node => node, latest.GetValueOrDefault) : []);
        return moved;
    }

    /// <param name="firstNew">An impossible event from this number on is refused. An earlier one that has become impossible is only noted.</param>
    /// <exception cref="InputException">Names the event and the cause.</exception>
    public async Task<Compiled> CompileAsync(Scenario scenario, int firstNew = int.MaxValue)
    {
        await HasMovedOnAsync(scenario);
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        ScenarioEvent[] weather = [.. scenario.Events.Where(change => change.Type == EventType.WeatherChange)];
        (List<ScenarioEvent> sound, Dictionary<int, Effect[]> effects, Dictionary<int, string> notes) = ([], [], []);
        foreach (ScenarioEvent change in scenario.Events.Where(change => !change.IsDispatched))
        {
            try
            {
                EventRules.Check(change, network, sound);
                Basis? basis = await ReadAsync(change.Node, scenario);
                HalfHour issued = basis?.Issued ?? scenario.Pinned ?? clock.Current;
                if (basis is null && change.Type is not (EventType.NewRating or EventType.TransformerOutage) && !ScenarioPlan.NeedsPreparing(change))
                {
                    throw new InputException($"node '{change.Node}' has no forecast to change");
                }

                bool inHorizon = !change.Span.Intersect(HalfHourRange.Of(issued, NodeForecast.Horizon)).IsEmpty;
                effects[change.Number] = inHorizon && ScenarioPlan.NeedsPreparing(change) ? await PrepareAsync(change, issued, weather) : [];
                foreach (Effect effect in effects[change.Number].Where(effect => network[effect.Node].IsGenerator))
                {
                    await ReadAsync(effect.Node, scenario);
                }

                sound.Add(change);
                _ = inHorizon || notes.TryAdd(change.Number, "it lies outside the ten days of the forecast");
            }
            catch (InputException e)
            {
                notes[change.Number] = change.Number < firstNew ? e.Message : throw new InputException($"events[{change.Number - firstNew}] ({change.TypeName}): {e.Message}; nothing was changed", e);
            }
        }

        return new Compiled(new ScenarioPlan(network, calendar, sound, read.GetValueOrDefault, change => effects[change.Number]), notes);
    }

    /// <summary>The bands are not read here, and are not kept.</summary>
    private async Task<Basis?> ReadAsync(string node, Scenario scenario) =>
        read.TryGetValue(node, out Basis? known) ? known : read[node] = await bases.OfAsync(node, scenario, keep: true) is { } basis ? basis with { Bands = [] } : null;

    private async Task<Effect[]> PrepareAsync(ScenarioEvent change, HalfHour issued, ScenarioEvent[] weather)
    {
        string key = StoredJson.Write<ScenarioEvent[]>([change, .. change.Type == EventType.WeatherChange ? [] : weather]);
        if (prepared.Count > Scenario.MostEvents)
        {
            prepared.Clear();
        }

        return prepared.GetValueOrDefault(key) ?? (prepared[key] = await models.PrepareAsync(change, issued, weather));
    }
}
