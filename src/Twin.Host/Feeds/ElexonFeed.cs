using Twin.Formats;

namespace Twin.Host;

/// <summary>Elexon Insights: national demand and wind with their forecasts, and if asked every balancing unit's data.</summary>
internal sealed class ElexonFeed(FeedSettings settings, NetworkStore networks, Intake intake) : IFeed
{
    public const string FeedName = "elexon";

    /// <summary>Units' meter readings are published this late.</summary>
    private static readonly TimeSpan MeterLag = TimeSpan.FromDays(5);

    private readonly ElexonSettings elexon = settings.Elexon;

    public string Name => FeedName;

    public FeedLimits Limits => elexon;

    public async Task<IReadOnlyList<FeedItem>> ItemsAsync()
    {
        string[] systems = [.. (await networks.CurrentAsync()).Network.Nodes.Where(node => node.Kind == NodeKind.System).Select(node => node.Id)];
        return
        [
            .. elexon.UnitData ? [new FeedItem(ElexonJson.Units, "the list of units", ListUnitsAsync)] : Array.Empty<FeedItem>(),
            .. ElexonJson.SystemDatasets.Concat(elexon.UnitData ? ElexonJson.UnitDatasets : []).Select(dataset => ItemOf(dataset, systems)),
        ];
    }

    private FeedItem ItemOf(string dataset, string[] systems)
    {
        bool isDense = dataset is not ("SEL" or "SIL" or "NDZ" or "DISBSAD" or "BOALF");
        var windows = new FeedWindows(TimeSpan.FromDays(elexon.BackfillDays), TimeSpan.FromHours(dataset is "PN" or "MELS" or "MILS" or "B1610" ? 6 : 22), HalfHour.Duration, TimeSpan.FromHours(1))
        {
            Lag = dataset == "B1610" ? MeterLag : TimeSpan.Zero,
            IsDense = isDense,
        };
        return new FeedItem(dataset, dataset, poll => windows.StepAsync(poll, (from, to) => FetchAsync(poll, dataset, from, to))) { Nodes = systems, StaleAfter = isDense ? windows.Lag + TimeSpan.FromHours(dataset == "B1610" ? 96 : 26) : null };
    }

    private async Task<FeedStep> ListUnitsAsync(FeedPoll poll)
    {
        await intake.AddSystemAsync(await GetAsync(poll, "reference/bmunits/all", ElexonJson.Units) is { IsEmpty: false } units ? units : throw new InputException("the reply lists no unit"));
        return new FeedStep(poll.Cursor with { Newest = poll.Now }, poll.Now.AddDays(1));
    }

    /// <summary>The system's datasets are asked for by when they were published, and units' by when they apply.</summary>
    private async Task<DateTimeOffset?> FetchAsync(FeedPoll poll, string dataset, DateTimeOffset from, DateTimeOffset to)
    {
        (string first, string last) = ElexonJson.SystemDatasets.Contains(dataset) ? ("publishDateTimeFrom", "publishDateTimeTo") : ("from", "to");
        SystemData data = await GetAsync(poll, $"datasets/{dataset}{(dataset == "INDO" ? "" : "/stream")}?{first}={from.UtcDateTime:s}Z&{last}={to.UtcDateTime:s}Z", dataset);
        await intake.AddSystemAsync(data);
        return data.Series.Select(series => (series.Issued ?? series.Mw.Range.End).Start).Concat(data.Segments.Values.SelectMany(unit => unit).Select(segment => DateTimeOffset.FromUnixTimeSeconds(segment.From)))
            .Max(time => (DateTimeOffset?)(time < to ? time : to));
    }

    private async Task<SystemData> GetAsync(FeedPoll poll, string route, string dataset) => JsonFile.Read(await poll.Http.GetAsync($"{elexon.Url.TrimEnd('/')}/{route}"), root => ElexonJson.Read(root, dataset));
}
