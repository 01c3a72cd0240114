using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <param name="Revision">From 1. It rises when a late input has the run made again.</param>
internal sealed record StoredRun(DateOnly Day, int Revision, ReserveRun Run);

/// <summary>Reads from storage what a node's reserve is set from, and the runs that have been made.</summary>
internal sealed class ReserveRecords(NetworkStore networks, SystemStore system, ReserveStore reserves, ForecastStore forecasts, HistoryStore histories, WeatherStore weather, Counters counters)
{
    /// <summary>A run reaches this far past its issue, and so does the part of a forecast that a reserve draws on.</summary>
    public const int DaysAhead = 3;

    /// <summary>A system node takes the system's own errors once there are any. Any other takes those of the twin's forecasts of it.</summary>
    public async Task<bool> IsLocalAsync(Node node) => node.Kind != NodeKind.System || !await system.HasAnyAsync();

    public async Task<ReserveInputs> InputsAsync(Node node, HalfHourRange range, bool isLocal, bool withWeather = false)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        IEnumerable<string> sites = network.Subtree(node.Id).Select(below => below.WeatherSite).Prepend(network.WeatherSiteOf(node.Id)).OfType<string>().Distinct();
        SiteWeather[] known = withWeather ? await Task.WhenAll(sites.Take(ReserveConditions.MostSites).Select(weather.ReadAsync)) : [];
        (List<SystemSeries> series, UnitErrors units) = isLocal ? (await OwnForecastsAsync(node, range), UnitErrors.None) : (await system.SeriesAsync(range), await UnitErrorsAsync(range));
        return new ReserveInputs(series, units, calendar) { IsLocal = isLocal, Weather = known };
    }

    /// <param name="revision">Null takes each day's latest.</param>
    public async Task<List<StoredRun>> RunsAsync(string node, DateOnly first, DateOnly last, IEnumerable<int> leads, int? revision = null) =>
        [.. (await reserves.PartsAsync(node, first, last, leads, revision)).GroupBy(part => (part.Day, part.Revision), (run, parts) => new StoredRun(
            DateOnly.FromDayNumber(run.Day), run.Revision,
            StoredJson.Unpack<ReserveRun>(parts.First().Block) with { Leads = [.. parts.Skip(1).Select(part => StoredJson.Unpack<LeadReserve>(part.Block))] }))];

    public Task AddAsync(string node, StoredRun stored, DateOnly keepFrom) => reserves.AddAsync(
        node, stored.Day, stored.Revision, [(ReserveStore.Head, StoredJson.Pack(stored.Run with { Leads = [] })), .. stored.Run.Leads.Select(lead => (lead.Lead, StoredJson.Pack(lead)))], keepFrom);

    private async Task<List<SystemSeries>> OwnForecastsAsync(Node node, HalfHourRange range)
    {
        List<SystemSeries> series = [];
        foreach (HalfHour issued in await forecasts.IssuesAsync(node.Id, new HalfHourRange(range.Start.PlusDays(-DaysAhead), range.End)))
        {
            if (await forecasts.RunAsync(node.Id, issued) is { } run)
            {
                series.Add(new SystemSeries(SystemQuantity.Demand, issued, Series.From(HalfHourRange.Of(issued, DaysAhead * HalfHour.PerDay), run[ForecastModel.Best].NetAt)));
            }
        }

        HalfHourRange forecast = new(HalfHour.Max(range.Start, series.FirstOrDefault()?.Issued ?? range.End), range.End);
        Series outturn = Scorecard.Outturn(await histories.ObservationsAsync(node.Id, forecast));
        return [.. series, new SystemSeries(SystemQuantity.Demand, null, outturn.Slice(outturn.KnownRange()))];
    }

    private async Task<UnitErrors> UnitErrorsAsync(HalfHourRange range)
    {
        List<UnitErrors> days = [];
        List<Task> writes = [];
        foreach ((int day, byte[]? kept) in await system.UnitDaysAsync(range))
        {
            long version = kept is null ? await counters.ReadAsync(Counter.System) : 0;
            days.Add(kept is null ? UnitErrors.Of(await system.UnitDataAsync(day), HalfHourRange.OfUtcDay(day)) : UnitErrors.FromBytes(kept));
            writes.AddRange(kept is null ? [system.KeepUnitErrorsAsync(day, days[^1].ToBytes(), version)] : []);
        }

        await Task.WhenAll(writes);
        return UnitErrors.Joined(days);
    }
}
