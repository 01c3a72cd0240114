using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The one way in for units, meter readings and imported events. Each call checks all that it is given before it stores any.</summary>
internal sealed class FlexIntake(FlexServices services, IGrainFactory grains)
{
    private const int MostClassesOfAPortfolio = 32, ShardsAtOnce = 16;

    private IDispatchGrain Dispatch => grains.GetGrain<IDispatchGrain>(IDispatchGrain.Key);

    /// <summary>The same answer for another provider's unit as for one that does not exist.</summary>
    public static InputException Unknown(string unit) => new($"unit {InputException.Quote(unit)} is not a known unit");

    /// <param name="provider">Null for an admin, who may write for anyone.</param>
    public static bool Reaches(string? provider, Network network, string portfolio) => provider is null || network.Find(portfolio)?.ProviderId == provider;

    /// <param name="network">As it will stand once the import's nodes are stored.</param>
    /// <exception cref="InputException">Storing the data would be refused.</exception>
    public async Task CheckAsync(FlexData data, Network network)
    {
        await CheckUnitsAsync(data.Units, network, provider: null);
        await FindAsync(data.Meters.Keys.Except(data.Units.Select(unit => unit.Id)), network, provider: null);
        await ImportEventsAsync(data.Events, network, checkOnly: true);
    }

    /// <summary>Events come first, so that no baseline is made without knowing their days.</summary>
    public async Task<IngestCounts> AddAsync(FlexData data)
    {
        await ImportEventsAsync(data.Events, (await services.Networks.CurrentAsync()).Network, checkOnly: false);
        await AddUnitsAsync(data.Units, provider: null);
        return await AddMetersAsync(new MeterBatch(new(data.Meters), []), provider: null);
    }

    /// <summary>A feed goes on whatever users do, so an event of its own is passed over once its portfolio is gone or another has taken its place.</summary>
    public async Task AddFromFeedAsync(FlexData data)
    {
        Network network = (await services.Networks.CurrentAsync()).Network;
        PortfolioEvent[] events = [.. data.Events.Where(past => network.Find(past.Portfolio) is not null)];
        try
        {
            await AddAsync(data with { Events = events });
        }
        catch (ConflictException)
        {
            await AddAsync(data with { Events = [] });
        }
    }

    /// <returns>How many were new.</returns>
    public async Task<int> ImportEventsAsync(IReadOnlyList<PortfolioEvent> events, Network network, bool checkOnly) =>
        events.Count == 0 ? 0 : await Dispatch.ImportAsync([.. events.Select(past => FlexEvent.Imported(past, network.Portfolio(past.Portfolio).ProviderId))], checkOnly);

    /// <summary>Adds the units, or replaces those with their ids. One that is replaced keeps the time at which it joined.</summary>
    /// <returns>How many were new or changed.</returns>
    public async Task<int> AddUnitsAsync(IReadOnlyList<FlexUnit> units, string? provider)
    {
        Dictionary<string, StoredUnit> known = await CheckUnitsAsync(units, (await services.Networks.CurrentAsync()).Network, provider);
        FlexUnit[] changed = [.. units.Select(unit => known.GetValueOrDefault(unit.Id)?.Unit is { } old ? unit with { Joined = old.Joined } : unit).Where(unit => unit != known.GetValueOrDefault(unit.Id)?.Unit)];
        if (changed.Length > 0)
        {
            IEnumerable<string?> outers = changed.SelectMany(unit => new[] { unit.Behind, known.GetValueOrDefault(unit.Id)?.Unit.Behind });
            await services.Units.WriteAsync(changed, (await services.Units.FindAsync(outers.OfType<string>())).Values);
        }

        return changed.Length;
    }

    /// <summary>The unit takes no part in later events. Its readings and statements are kept.</summary>
    public async Task RemoveUnitAsync(FlexUnit unit) => await services.Units.WriteAsync(
        [unit with { Left = unit.Left ?? services.Clock.Current + 1 }], (await services.Units.FindAsync(unit.Behind is null ? [] : [unit.Behind])).Values);

    /// <summary>Completes once every reading is stored.</summary>
    public async Task<IngestCounts> AddMetersAsync(MeterBatch batch, string? provider)
    {
        Dictionary<string, StoredUnit> units = await FindAsync(batch.HalfHours.Keys.Concat(batch.Parts.Select(part => part.Unit)), (await services.Networks.CurrentAsync()).Network, provider);
        ILookup<string, MeterPart> parts = batch.Parts.ToLookup(part => part.Unit);
        IngestCounts total = default;
        foreach (var shards in units.Values.GroupBy(stored => (stored.Unit.Portfolio, stored.Shard), stored => stored.Unit.Id).Chunk(ShardsAtOnce))
        {
            total += IngestCounts.Sum(await Task.WhenAll(shards.Select(shard => grains.GetGrain<IShardGrain>(shard.Key.Shard, shard.Key.Portfolio).IngestAsync(new MeterBatch(
                shard.Where(id => batch.HalfHours.GetValueOrDefault(id)?.Length > 0).ToDictionary(id => id, id => batch.HalfHours[id]), [.. shard.SelectMany(id => parts[id])])))));
        }

        return total;
    }

    private async Task<Dictionary<string, StoredUnit>> FindAsync(IEnumerable<string> ids, Network network, string? provider)
    {
        string[] wanted = [.. ids.Distinct()];
        Dictionary<string, StoredUnit> found = await services.Units.FindAsync(wanted);
        return wanted.FirstOrDefault(id => !found.TryGetValue(id, out StoredUnit? stored) || !Reaches(provider, network, stored.Unit.Portfolio)) is { } unknown ? throw Unknown(unknown) : found;
    }

    /// <returns>Those of the units, and of the ones that they are behind, that are stored.</returns>
    private async Task<Dictionary<string, StoredUnit>> CheckUnitsAsync(IReadOnlyList<FlexUnit> units, Network network, string? provider)
    {
        Dictionary<string, FlexUnit> sent = [];
        Dictionary<string, StoredUnit> known = await services.Units.FindAsync(units.Select(unit => unit.Id).Concat(units.Select(unit => unit.Behind).OfType<string>()));
        if (units.FirstOrDefault(unit => !sent.TryAdd(unit.Id, unit) && sent[unit.Id] != unit) is { } twice)
        {
            throw new InputException($"unit '{twice.Id}' is a duplicate: each id may appear only once");
        }

        ILookup<string, FlexUnit> inner = await services.Units.BehindAsync(units.Where(unit => unit.Behind is not null).Select(unit => unit.Id));
        foreach (FlexUnit unit in units)
        {
            FlexUnit? old = known.GetValueOrDefault(unit.Id)?.Unit;
            string? fault = !Reaches(provider, network, unit.Portfolio) ? $"portfolio {InputException.Quote(unit.Portfolio)} is not one of yours"
                : old is not null && old.Portfolio != unit.Portfolio ? "its id is taken by a unit of another portfolio"
                : inner[unit.Id].Any(other => sent.GetValueOrDefault(other.Id, other).Behind == unit.Id) ? "it has a meter behind it, so it cannot be behind another"
                : old?.Behind is { } was && was != unit.Behind && !Reaches(provider, network, (await services.Units.FindAsync([was]))[was].Unit.Portfolio) ? "only an admin can take it from behind another provider's meter"
                : null;

            // Only an admin links two providers' units, since the link changes what both are paid.
            (fault is null ? unit : throw new InputException($"unit '{unit.Id}': {fault}")).CheckPlace(network, id =>
                (sent.GetValueOrDefault(id) ?? known.GetValueOrDefault(id)?.Unit) is { } outer && (old?.Behind == id || Reaches(provider, network, outer.Portfolio)) ? outer : null);
        }

        return units.GroupBy(unit => unit.Portfolio).FirstOrDefault(own => own.DistinctBy(unit => unit.AssetClass).Count() > MostClassesOfAPortfolio) is { } varied
            ? throw new InputException($"portfolio '{varied.Key}' is given more asset classes than the limit of {MostClassesOfAPortfolio}")
            : known;
    }
}
