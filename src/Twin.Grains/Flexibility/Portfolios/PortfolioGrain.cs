using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>A provider's units at one node, keyed by the portfolio's id.</summary>
[Alias("portfolio")]
internal interface IPortfolioGrain : IGrainWithStringKey
{
    /// <summary>Brings its outlook up to date, and sends it to its node.</summary>
    [Alias("look-ahead"), ResponseTimeout("06:00:00")]
    Task LookAheadAsync();

    /// <summary>Settles each event that has ended and is unsettled, or whose data has changed.</summary>
    /// <returns>Whether it measured any.</returns>
    [Alias("settle-due"), ResponseTimeout("06:00:00")]
    Task<bool> SettleDueAsync();

    /// <summary>Settles one event again from all of its data.</summary>
    [Alias("settle"), ResponseTimeout("06:00:00")]
    Task SettleAsync([Immutable] FlexEvent held);
}

[GenerateSerializer, Alias("portfolio-state")]
internal sealed class PortfolioState
{
    /// <summary>The last change that settlement has taken in. It may lag, which only repeats work after a restart.</summary>
    [Id(0)]
    public long SettledVersion { get; set; }

    /// <summary>The last change that the outlook has taken in.</summary>
    [Id(1)]
    public long OutlookVersion { get; set; }

    /// <summary>The day, weather and settings for which the outlook was made.</summary>
    [Id(2)]
    public string? OutlookMadeFor { get; set; }
}

[GrainType("portfolio")]
internal sealed class PortfolioGrain([PersistentState("portfolio")] IPersistentState<PortfolioState> state, FlexServices services, IUplink uplink) : Grain, IPortfolioGrain
{
    private readonly Dictionary<int, ClassOutlook[]> shardOutlooks = [];

    private string Id => this.GetPrimaryKeyString();

    public async Task LookAheadAsync()
    {
        (long networkVersion, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        if (network.Find(Id) is not { } node)
        {
            return;
        }

        DateOnly today = calendar.ToLocal(services.Clock.Current).Date;
        Provider? pulled = (await services.Portfolios.ProvidersAsync()).GetValueOrDefault(node.ProviderId) is { SchemaUrl: not null } provider ? provider : null;
        HalfHourRange coming = calendar.Day(today).Cover(calendar.Day(today.AddDays(ClassOutlook.Days - 1)));
        string madeFor = pulled is null ? await DescribeInputsAsync(network, calendar, coming.Start) : $"{services.Clock.Current} {pulled.SchemaUrl}";
        (FlexChange[] changes, long version) = await services.Changes.SinceAsync(Id, state.State.OutlookVersion);
        var past = new HalfHourRange(coming.Start.PlusDays(-Baseliner.HistoryDays - 1), coming.Start);
        bool IsStale(int shard) => madeFor != state.State.OutlookMadeFor || Array.Exists(changes, change => change.Touches(shard, past));
        PortfolioShards shards = await ShardsAsync();
        if (madeFor == state.State.OutlookMadeFor && (pulled is not null || !shards.All.Any(IsStale)))
        {
            state.State.OutlookVersion = version;
            return;
        }

        ClassOutlook[] classes = pulled is null ? await BaselineAsync(shards, today, IsStale) : await services.Providers.OutlookAsync(pulled, Id, coming);
        PortfolioOutlook? before = await services.Portfolios.OutlookAsync(Id);
        if (!StoredJson.AreSame(classes, before?.Classes))
        {
            var outlook = new PortfolioOutlook(Id, (before?.Version ?? 0) + 1, classes);
            await services.Portfolios.WriteAsync(outlook);
            await FlexAreaGrain.PublishAsync(uplink, node, networkVersion, FlexArea.OfPortfolio(node, outlook, services.Public));
        }

        (state.State.OutlookVersion, state.State.OutlookMadeFor) = (version, madeFor);
        await state.WriteStateAsync();
    }

    public async Task<bool> SettleDueAsync()
    {
        (FlexChange[] changes, long version) = await services.Changes.SinceAsync(Id, state.State.SettledVersion);
        LocalCalendar calendar = (await services.Networks.CurrentAsync()).Calendar;
        HashSet<string> measured = await services.Settlements.MeasuredAsync(Id);
        PortfolioShards shards = await ShardsAsync();
        bool settled = false;
        foreach (FlexEvent held in (await services.Events.OfPortfolioAsync(Id)).Where(held => held.Terms.Window.End <= services.Clock.Current))
        {
            HalfHourRange needed = Settlement.MayNeed(held, calendar);
            FlexChange[] relevant = [.. changes.Where(change => change.Touches(change.Shard, needed)).DistinctBy(change => change.Shard)];
            if (relevant.Length > 0 || !measured.Contains(held.Id))
            {
                await shards.SettleAsync(held, shard => Array.Exists(relevant, change => change.Touches(shard, needed)));
                settled = true;
            }
        }

        state.State.SettledVersion = version;
        await (settled ? state.WriteStateAsync() : Task.CompletedTask);
        return settled;
    }

    public async Task SettleAsync(FlexEvent held) => await (await ShardsAsync()).SettleAsync(held, _ => true);

    private async Task<PortfolioShards> ShardsAsync() => new(Id, await services.Units.ShardCountAsync(Id), GrainFactory, services);

    /// <summary>A baseline knows the weather as of its day's start, so later forecasts do not change it. Weather that arrives for the past does.</summary>
    private async Task<string> DescribeInputsAsync(Network network, LocalCalendar calendar, HalfHour dayStart)
    {
        SiteWeather weather = await services.Weather.ReadAsync(network.WeatherSiteOf(Id));
        int known = weather.KnownAt(dayStart, new HalfHourRange(dayStart.PlusDays(-Baseliner.HistoryDays), dayStart.PlusDays(ClassOutlook.Days)))[WeatherVariable.Temperature].CountKnown();
        return $"{dayStart} {calendar.Key} {network.WeatherSiteOf(Id)} {weather.LatestIssue(dayStart)} {known / HalfHour.PerDay}";
    }

    private async Task<ClassOutlook[]> BaselineAsync(PortfolioShards shards, DateOnly today, Func<int, bool> isStale)
    {
        int[] due = [.. shards.All.Where(shard => isStale(shard) || !shardOutlooks.ContainsKey(shard))];
        foreach ((int shard, ClassOutlook[] classes) in due.Zip(await shards.AskAsync(due, shard => shard.OutlookAsync(today))))
        {
            shardOutlooks[shard] = classes;
        }

        return ClassOutlook.ByClass(shards.All.SelectMany(shard => shardOutlooks[shard]));
    }
}
