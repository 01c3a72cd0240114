using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <param name="Notes">By event number, why one has no effect now.</param>
[GenerateSerializer, Immutable, Alias("scenario-state")]
internal sealed record ScenarioState([property: Id(0)] Scenario Scenario, [property: Id(1)] Dictionary<int, string> Notes);

/// <summary>One scenario, keyed by its id. A change that is refused leaves it as it was. It reads the live twin, and never writes to it.</summary>
[Alias("scenario")]
internal interface IScenarioGrain : IGrainWithStringKey
{
    /// <summary>If it exists already, it is returned as it is.</summary>
    /// <param name="start">Any events that it has are taken as they are, as in a fork.</param>
    [Alias("create")]
    Task<ScenarioState> CreateAsync([Immutable] Scenario start, [Immutable] ScenarioEvent[] events);

    /// <summary>Null where there is no such scenario, or it has expired.</summary>
    [Alias("get")]
    Task<ScenarioState?> GetAsync();

    [Alias("add")]
    Task<ScenarioState> AddAsync([Immutable] ScenarioEvent[] events);

    /// <param name="number">Null removes the last.</param>
    [Alias("remove")]
    Task<ScenarioState> RemoveAsync(int? number);

    [Alias("mark-dispatched")]
    Task<ScenarioState> MarkDispatchedAsync(int number);

    [Alias("configure")]
    Task<ScenarioState> ConfigureAsync(string name, HalfHour? pinned, bool saved);

    [Alias("delete")]
    Task DeleteAsync();

    [Alias("change-at")]
    [return: Immutable]
    Task<Delta> ChangeAtAsync(string node);

    /// <summary>The whole change at each node that has one.</summary>
    [Alias("changes")]
    [return: Immutable]
    Task<Dictionary<string, Delta>> ChangesAsync();

    /// <summary>Follows the live forecast, expires, and makes good what the streams have lost.</summary>
    [Alias("tend")]
    Task TendAsync();
}

[GrainType("scenario")]
internal sealed class ScenarioGrain(ScenarioStore store, NetworkStore networks, ForecastStore forecasts, Bases bases, EventModels models, TwinClock clock, TimeProvider realTime) : Grain, IScenarioGrain
{
    private readonly ScenarioCompiler compiler = new(networks, forecasts, bases, models, clock);
    private readonly HashSet<string> pinnedNodes = [];
    private Scenario? scenario;
    private Compiled? compiled;
    private bool wasUnsettled;

    private Overlays Overlays => field ??= new Overlays(this.GetPrimaryKeyString(), GrainFactory, realTime);

    public override async Task OnActivateAsync(CancellationToken cancellationToken) => scenario = await store.FindAsync(this.GetPrimaryKeyString());

    public async Task<ScenarioState> CreateAsync(Scenario start, ScenarioEvent[] events) => await GetAsync() ?? await ChangeAsync(start.With(events), start.LastNumber + 1);

    public async Task<ScenarioState?> GetAsync()
    {
        if (scenario is null || scenario.ExpiresAt <= realTime.GetUtcNow())
        {
            await DeleteAsync();
            return null;
        }

        if (await compiler.HasMovedOnAsync(scenario) || compiled is null)
        {
            compiled = null;
            await ShowAsync(await compiler.CompileAsync(scenario), afresh: false);
        }

        return new ScenarioState(scenario, compiled!.Notes);
    }

    public async Task<ScenarioState> AddAsync(ScenarioEvent[] events)
    {
        ScenarioState now = await RequireAsync();
        return now.Scenario.With(events) is var next && next != now.Scenario ? await ChangeAsync(next, now.Scenario.LastNumber + 1) : now;
    }

    public async Task<ScenarioState> RemoveAsync(int? number)
    {
        Scenario now = (await RequireAsync()).Scenario;
        ScenarioEvent removed = now.Events.LastOrDefault(change => change.Number == (number ?? change.Number)) ?? throw new ConflictException($"the scenario has no event {(number is null ? "to undo" : number)}");
        return await ChangeAsync(now with { Events = [.. now.Events.Where(change => change != removed)] });
    }

    public async Task<ScenarioState> MarkDispatchedAsync(int number)
    {
        Scenario now = (await RequireAsync()).Scenario;
        return await ChangeAsync(now with { Events = [.. now.Events.Select(change => change.Number == number ? change with { IsDispatched = true } : change)] });
    }

    public async Task<ScenarioState> ConfigureAsync(string name, HalfHour? pinned, bool saved)
    {
        pinnedNodes.Clear();
        return await ChangeAsync((await RequireAsync()).Scenario with { Name = name, Pinned = pinned, ExpiresAt = saved ? null : realTime.GetUtcNow() });
    }

    public async Task DeleteAsync()
    {
        if (scenario is not null)
        {
            await store.DeleteAsync(scenario.Id);
            await Overlays.CloseAsync();
        }

        (scenario, compiled) = (null, null);
        DeactivateOnIdle();
    }

    public async Task<Delta> ChangeAtAsync(string node) => await GetAsync() is null ? Delta.None : (await Overlays.ChangeAtAsync(node)).Plus(compiled!.Plan.Local.GetValueOrDefault(node, Delta.None));

    public async Task<Dictionary<string, Delta>> ChangesAsync() => await GetAsync() is null ? [] : compiled!.Plan.Totals();

    /// <summary>Streams that are still behind at a second look have lost something.</summary>
    public async Task TendAsync()
    {
        bool unsettled = await GetAsync() is not null && !await Overlays.HaveSettledAsync();
        await (unsettled && wasUnsettled ? ShowAsync(compiled!, afresh: true) : Task.CompletedTask);
        wasUnsettled = unsettled && !wasUnsettled;
    }

    private async Task<ScenarioState> RequireAsync() => await GetAsync() ?? throw new ConflictException("the scenario has been deleted, or has expired");

    /// <summary>Each change gives an unsaved scenario its whole life again.</summary>
    private async Task<ScenarioState> ChangeAsync(Scenario next, int firstNew = int.MaxValue)
    {
        next = next with { Revision = (scenario?.Revision ?? 0) + 1, ExpiresAt = next.ExpiresAt is null ? null : realTime.GetUtcNow().AddHours(Scenario.KeptHours) };
        try
        {
            Compiled made = await compiler.CompileAsync(next, firstNew);
            await store.WriteAsync(next);
            (scenario, wasUnsettled) = (next, false);
            await ShowAsync(made, afresh: false);
            return new ScenarioState(next, made.Notes);
        }
        catch (StaleWriteException)
        {
            DeactivateOnIdle();
            throw;
        }
        catch
        {
            compiled = null;
            throw;
        }
    }

    private async Task ShowAsync(Compiled made, bool afresh)
    {
        await Overlays.TellAsync((await networks.CurrentAsync()).Network, made.Plan.Own, scenario!.Revision, afresh);
        foreach (string node in scenario.Pinned is null ? [] : Overlays.Touched.Where(pinnedNodes.Add).ToArray())
        {
            await bases.OfAsync(node, scenario, keep: true);
        }

        compiled = made;
    }
}
