using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Up to <see cref="UnitStore.UnitsInAShard"/> units of one portfolio, keyed by the shard's number and the portfolio's id.</summary>
[Alias("shard")]
internal interface IShardGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Completes once the readings, all of this shard's units, are stored. A repeat changes nothing.</summary>
    [Alias("ingest")]
    Task<IngestCounts> IngestAsync([Immutable] MeterBatch batch);

    /// <summary>Baselines its units from the start of the day, and notes which are set aside.</summary>
    [Alias("outlook")]
    [return: Immutable]
    Task<ClassOutlook[]> OutlookAsync(DateOnly day);

    [Alias("measure-control")]
    [return: Immutable]
    Task<ResponseCurve> MeasureControlAsync([Immutable] FlexEvent held);

    /// <param name="controlRatio">Null where the event uses no control group.</param>
    [Alias("measure")]
    [return: Immutable]
    Task<ShardDelivery> MeasureAsync([Immutable] FlexEvent held, [Immutable] Series? controlRatio);
}

/// <summary>It keeps nothing in memory, so a portfolio's size costs disk and not RAM.</summary>
[GrainType("shard")]
internal sealed class ShardGrain(FlexServices services, UnitReadings readings) : Grain, IShardGrain
{
    private const int SpreadDays = 120;

    private (string Portfolio, int Shard) Key => (int)this.GetPrimaryKeyLong(out string? portfolio) is var shard ? (portfolio!, shard) : default;

    public async Task<IngestCounts> IngestAsync(MeterBatch batch)
    {
        Dictionary<string, Series> sent = await MeterMerge.ResampleAsync(batch, services.Meters);
        Dictionary<string, StoredUnit> units = await services.Units.FindAsync(sent.Keys), outers = await services.Units.FindAsync(units.Values.Select(one => one.Unit.Behind).OfType<string>());
        var write = new MeterWrite([], batch.Parts, [], []);
        IngestCounts counts = default;

        // Units sent for like times are read together. One that is years apart must not stretch the others' range.
        foreach (var together in sent.GroupBy(pair => (pair.Value.Start.UtcDay / SpreadDays, pair.Value.Range.End.UtcDay / SpreadDays)))
        {
            HalfHourRange weeks = together.SelectMany(pair => MeterStore.WeeksOf(pair.Value.Range)).Aggregate(default(HalfHourRange), (all, week) => all.Cover(week));
            Dictionary<string, Series> stored = await services.Meters.ReadAsync(together.Select(pair => pair.Key), weeks);
            counts += IngestCounts.Sum(together.Select(pair => MeterMerge.AddTo(
                write, pair.Key, pair.Value, stored.GetValueOrDefault(pair.Key, Series.Empty), units[pair.Key].Unit.Behind is { } outer ? [Key, (outers[outer].Unit.Portfolio, outers[outer].Shard)] : [Key])));
        }

        if (write.Weeks.Count + write.Parts.Count > 0)
        {
            await services.Meters.WriteAsync(write, services.Clock.Now);
        }

        return counts;
    }

    public async Task<ClassOutlook[]> OutlookAsync(DateOnly day)
    {
        List<StoredUnit> units = (await services.Units.OfShardAsync(Key.Portfolio, Key.Shard)).FindAll(one => one.Unit is { Left: null, IsControl: false });
        Baseliner baseliner = await readings.BaselinerAsync(Key.Portfolio, BaselineRule.Default, day, ClassOutlook.Days);
        (FlexUnit Unit, Series Kwh)[] used = await readings.OwnUseAsync(units.ConvertAll(one => one.Unit), baseliner.Needed);
        UnitBaseline[] baselines = await services.Workers.RunAsync(() => Array.ConvertAll(used, one => baseliner.For(one.Kwh)));
        (string, string?)[] changed = [.. units.Zip(baselines).Where(pair => pair.First.SetAside != pair.Second.SetAside).Select(pair => (pair.First.Unit.Id, pair.Second.SetAside))];
        if (changed.Length > 0)
        {
            await services.Units.SetAsideAsync(changed);
        }

        return ClassOutlook.ByClass(used.Zip(baselines, (one, baseline) => new ClassOutlook(one.Unit.AssetClass, 1, one.Unit.Count, baseline.SetAside is null ? one.Unit.Count : 0, baseline.Kwh)));
    }

    public Task<ResponseCurve> MeasureControlAsync(FlexEvent held) =>
        MeasureAsync(held, unit => unit.IsControl && !(unit.Left <= held.Terms.Window.Start), (settlement, used) => settlement.MeasureControl(used));

    public Task<ShardDelivery> MeasureAsync(FlexEvent held, Series? controlRatio)
    {
        int shard = Key.Shard;
        return MeasureAsync(held, unit => unit.TakesPartIn(held), (settlement, used) => settlement.Measure(shard, used, controlRatio));
    }

    private async Task<T> MeasureAsync<T>(FlexEvent held, Func<FlexUnit, bool> which, Func<Settlement, (FlexUnit, Series)[], T> measure)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        var settlement = new Settlement(held, await services.Events.OfPortfolioAsync(Key.Portfolio), calendar, await services.Weather.ReadAsync(network.WeatherSiteOf(Key.Portfolio)));
        (FlexUnit, Series)[] used = await readings.OwnUseAsync([.. (await services.Units.OfShardAsync(Key.Portfolio, Key.Shard)).Select(one => one.Unit).Where(which)], settlement.Needed);
        return await services.Workers.RunAsync(() => measure(settlement, used));
    }
}
