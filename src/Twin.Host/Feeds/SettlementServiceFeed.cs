using Twin.Formats;

namespace Twin.Host;

/// <summary>A service that gives a site's settlement data by a pseudonym, so that the twin never learns its meter's number.</summary>
internal sealed class SettlementServiceFeed(FeedSettings settings, SignalStore signals, SignalIntake intake, NetworkStore networks) : IFeed
{
    public const string FeedName = "settlement-service";

    private readonly SettlementSettings service = settings.Settlement;
    private readonly LocalCalendar days = new(settings.Settlement.ServiceTimeZone);
    private readonly FeedWindows windows = new(TimeSpan.FromDays(settings.Settlement.BackfillDays), TimeSpan.FromDays(31), TimeSpan.FromDays(1), SettlementFeeds.Reread);

    public string Name => FeedName;

    public FeedLimits Limits => service;

    public async Task<IReadOnlyList<FeedItem>> ItemsAsync()
    {
        (SignalMap map, Network network) = (await signals.MapAsync(), (await networks.CurrentAsync()).Network);
        Signal[] unmapped = [.. SettlementFeeds.Listed(service).Where(signal => network.Find(signal.Node) is not null && !map.WithId(signal.Id).Any())];
        _ = unmapped.Length == 0 ? default : await intake.MapAsync([.. unmapped.Select(signal => signal.Id)], unmapped);
        return [.. map.Signals.Concat(unmapped).Where(signal => SettlementFeeds.SiteOf(signal) is not null).GroupBy(signal => signal.Id).Select(mapped =>
            new FeedItem(mapped.Key, $"the site of {mapped.First().Node}", poll => windows.StepAsync(poll, (from, to) => FetchAsync(poll, mapped.First(), from, to)))
            {
                Nodes = [.. mapped.Select(signal => signal.Node).Distinct()],
                StaleAfter = SettlementFeeds.StaleAfter,
            })];
    }

    private async Task<DateTimeOffset?> FetchAsync(FeedPoll poll, Signal signal, DateTimeOffset from, DateTimeOffset to)
    {
        (DateOnly first, DateOnly last) = (days.ToLocal(HalfHour.Containing(from)).Date, days.ToLocal(HalfHour.Containing(to)).Date);
        byte[] reply = await poll.Http.GetAsync(
            service.Url!.Replace("{from}", $"{first:O}").Replace("{to}", $"{last:O}").Replace("{site}", Uri.EscapeDataString(SettlementFeeds.SiteOf(signal)!)),
            request => _ = service.ApiKey is { Length: > 0 } key && request.Headers.TryAddWithoutValidation(service.ApiKeyHeader, key));
        SignalSample[] samples = Array.FindAll(JsonFile.Read(reply, root => SiteSettlement.Read(root, days)), sample => days.Day(first).Cover(days.Day(last)).Contains(sample.HalfHour));
        await intake.AddSamplesAsync(new Dictionary<string, SignalSample[]> { [signal.Id] = samples });
        return SettlementFeeds.Newest(samples, poll.Now);
    }
}
