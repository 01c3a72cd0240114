using System.Text;
using System.Text.Json;
using Twin.Formats;

namespace Twin.Host;

/// <summary>SSEN's NeRDA: discovers its measurements each day, and polls each that is mapped every half-hour.</summary>
internal sealed class NerdaFeed(FeedSettings settings, SignalStore signals, SignalIntake intake, NetworkStore networks, NerdaProposals proposals) : IFeed
{
    public const string FeedName = "nerda";

    private readonly NerdaSettings nerda = settings.Nerda;
    private readonly FeedWindows windows = new(TimeSpan.FromDays(settings.Nerda.BackfillDays), TimeSpan.FromDays(settings.Nerda.WindowDays), HalfHour.Duration, Overlap: TimeSpan.FromHours(1));

    public string Name => FeedName;

    public FeedLimits Limits => nerda;

    /// <summary>A measurement's cursor is keyed by all its signals, so that one which is mapped later is backfilled too.</summary>
    public async Task<IReadOnlyList<FeedItem>> ItemsAsync()
    {
        Network network = (await networks.CurrentAsync()).Network;
        return
        [
            new FeedItem($"discovery {network.Nodes.Count} {string.Join(' ', nerda.Substations).GetStableMark()}", "discovery", DiscoverAsync),
            .. from signal in (await signals.MapAsync()).Signals
               where network.Find(signal.Node) is not null
               group signal by NerdaMapping.MeasurementOf(signal) into mapped
               where mapped.Key is not null
               let wanted = mapped.DistinctBy(signal => signal.Id).ToArray()
               select new FeedItem(string.Join(' ', wanted.Select(signal => signal.Id)), $"{mapped.Key} at {wanted[0].Node}", poll => windows.StepAsync(poll, (start, end) => FetchAsync(poll, mapped.Key!, wanted, start, end)))
               {
                   Nodes = [.. mapped.Select(signal => signal.Node).Distinct()],
                   StaleAfter = mapped.Any(signal => signal.InService.End == HalfHour.Supported.End) ? TimeSpan.FromHours(2) : null,
               },
        ];
    }

    private async Task<FeedStep> DiscoverAsync(FeedPoll poll)
    {
        List<NerdaSite> sites = [];
        foreach (string query in nerda.Substations.Select(id => $"?substation={Uri.EscapeDataString(id)}").DefaultIfEmpty(""))
        {
            sites.AddRange(JsonFile.Read(await GetAsync(poll, $"ApiNerdaStatic{query}"), NerdaCatalogue.Read));
        }

        await proposals.ReplaceAsync(NerdaMapping.Propose(sites, (await networks.CurrentAsync()).Network));
        _ = nerda.AcceptProposals ? await proposals.AcceptAsync(nodes: null) : 0;
        return new FeedStep(poll.Cursor with { Newest = poll.Now }, poll.Now.AddDays(1));
    }

    private async Task<DateTimeOffset?> FetchAsync(FeedPoll poll, string measurement, Signal[] wanted, DateTimeOffset from, DateTimeOffset to)
    {
        byte[] reply = await GetAsync(poll, $"ApiNerdaBetween?measurement={Uri.EscapeDataString(measurement)}&after={from.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}&before={to.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}");
        NerdaSeries series = JsonFile.Read(reply, root => new NerdaSeries(root)) is { HasChannels: true } found ? found : throw new InputException("the reply has no channels, so NeRDA may not know the measurement");

        // An id that is listed under two types may carry only one of them.
        Dictionary<string, SignalSample[]> samples = wanted.Where(signal => series.Has(signal.Unit.Quantity))
            .ToDictionary(signal => signal.Id, signal => Array.FindAll(series.Samples(signal.Unit.Quantity), sample => sample.Ticks >= from.UtcTicks && sample.Ticks <= to.UtcTicks));
        await intake.AddSamplesAsync(samples.Count > 0 ? samples : throw new InputException($"none of the reply's channels is in {wanted[0].Unit.Symbol}, as it is mapped"));
        return samples.Values.SelectMany(some => some).Max(sample => (DateTimeOffset?)new DateTimeOffset(sample.Ticks, TimeSpan.Zero));
    }

    /// <summary>The long-term key goes in the body of a GET. With an Authorization header beside it, the service refuses.</summary>
    private Task<byte[]> GetAsync(FeedPoll poll, string route) => poll.Http.GetAsync($"{nerda.Url.TrimEnd('/')}/{route}", request =>
    {
        if (string.IsNullOrEmpty(nerda.ApiKey))
        {
            request.Headers.Authorization = new("Bearer", nerda.Token);
        }
        else
        {
            request.Content = new StringContent(JsonSerializer.Serialize(new { username = nerda.Username, apiKey = nerda.ApiKey }), Encoding.UTF8, "application/json");
        }
    });
}
