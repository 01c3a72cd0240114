using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What has been decided but is not yet in any reading, as each node's whole change.</summary>
/// <param name="Moves">Planned transfers, which every forecast shows.</param>
/// <param name="Dispatched">Flexibility events and curtailments, which constraints count.</param>
internal sealed record Committed(string MadeFor, Dictionary<string, Delta> Moves, Dictionary<string, Delta> Dispatched);

internal sealed class Commitments(NetworkStore networks, ForecastStore forecasts, EventStore events, ControlStore control, Counters counters, Bases bases, TwinClock clock)
{
    private volatile Committed? latest;
    private volatile Listed? listed;

    public async Task<Committed> CurrentAsync()
    {
        (StoredNetwork stored, HalfHour now) = (await networks.CurrentAsync(), clock.Current);
        string inputs = $"{stored.Version} {now} {await counters.ReadAsync(Counter.Flex)} {await counters.ReadAsync(Counter.Curtailments)}";
        Listed list = listed = listed is { } kept && kept.MadeFor == inputs ? kept : await ListAsync(inputs, stored, now);
        string[] read = [.. ScenarioPlan.NodesToRead([.. list.Moves, .. list.Curtailments])];
        string madeFor = $"{inputs} {(read.Length == 0 ? 0 : (await forecasts.VersionsAsync(read)).Values.Sum())}";
        if (latest is { } known && known.MadeFor == madeFor)
        {
            return known;
        }

        Dictionary<string, Basis?> basisOf = read.Zip(await Task.WhenAll(read.Select(node => bases.OfAsync(node, null)))).ToDictionary();
        Dictionary<string, Delta> Totals(ScenarioEvent[] changes) => new ScenarioPlan(stored.Network, stored.Calendar, changes, basisOf.GetValueOrDefault, change => list.Flex[change]).Totals();
        return latest = new Committed(madeFor, Totals(list.Moves), Totals([.. list.Curtailments, .. list.Flex.Keys]));
    }

    private async Task<Listed> ListAsync(string madeFor, StoredNetwork stored, HalfHour now)
    {
        Network network = stored.Network;
        Move[] planned = [.. stored.Moves.Where(move => !move.IsApplied && network.Find(move.Node) is { } node && Network.CarriesFlow(node) && network.Find(move.ToParent) is not null)];
        HalfHour Until(Move move) => planned.FirstOrDefault(next => next.Node == move.Node && next.At > move.At)?.At ?? HalfHour.Supported.End;
        IEnumerable<FlexEvent> standing = (await events.DuringAsync(new HalfHourRange(now - FlexEffects.ReboundHalfHours, now + NodeForecast.Horizon)))
            .Where(held => held is { IsCancelled: false, Forecast: not null } && network.Find(held.Request.Node) is not null);
        return new Listed(
            madeFor,
            [.. planned.Select(move => new ScenarioEvent(EventType.LoadTransfer, move.Node, new HalfHourRange(move.At, Until(move))) { Targets = [new(move.ToParent, 1)], KeepsItsOwnFlow = true })],
            [.. (await control.CurtailmentsAsync(now)).Select(instruction => instruction.Event).Where(change => network.Find(change.Node) is not null)],
            standing.ToDictionary(
                held => new ScenarioEvent(EventType.FlexibilityEvent, held.Request.Node, held.Terms.Window) { Key = held.Id },
                held => FlexEffects.Of(network, held.Terms, held.Shares, held.Forecast!).ToArray()));
    }

    private sealed record Listed(string MadeFor, ScenarioEvent[] Moves, ScenarioEvent[] Curtailments, Dictionary<ScenarioEvent, Effect[]> Flex);
}
