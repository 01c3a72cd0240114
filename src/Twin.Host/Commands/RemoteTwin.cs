using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;

namespace Twin.Host;

/// <summary>Imports into a running twin through its API. Each step can be repeated, so a broken import is simply run again.</summary>
internal static class RemoteTwin
{
    private const int RowsInARequest = 50_000;

    public static async Task<IngestCounts> ImportAsync(string address, string? key, Func<Network, SignalMap, IReadOnlySet<string>?, Import> read, CancellationToken cancel)
    {
        if (!Uri.TryCreate($"{address.TrimEnd('/')}/api/v1/", UriKind.Absolute, out Uri? api) || api.Scheme is not ("http" or "https"))
        {
            throw new InputException($"--url {InputException.Quote(address)} is not an address such as {TwinServer.DefaultUrl}");
        }

        // A redirect would carry the key to an address that the user did not give.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false }) { BaseAddress = api, Timeout = TimeSpan.FromMinutes(10) };
        if (key?.Trim() is { Length: > 0 } trimmed)
        {
            client.DefaultRequestHeaders.Add(
                ApiKeyHandler.Header, trimmed.All(c => c is > ' ' and <= '~') ? trimmed : throw new InputException("the key has characters that no key has"));
        }

        Task<T> SendAsync<T>(string route, object? body = null) => RemoteTwin.SendAsync<T>(client, route, body, cancel);
        List<Node> nodes = [];
        for (string? page = $"nodes?limit={ApiLimits.NodesInAPage}"; page is not null;)
        {
            NodePage listed = await SendAsync<NodePage>(page);
            nodes.AddRange(listed.Items.Select(node => node.ToNode()));
            page = listed.Next?[(TwinApi.Root.Length + 1)..];
        }

        Import import = read(new Network(nodes), new SignalMap((await SendAsync<SignalList>("signals")).Items.Select(signal => signal.ToSignal())), null);
        HalfHour latest = HalfHour.Containing(new[] { (await SendAsync<TwinStatus>("status")).Now, DateTime.UtcNow }.Max()).PlusDays(ApiLimits.DaysAhead);
        ImportRoutes.CheckNotAhead(import, latest);
        if (import.Nodes.Count > 0)
        {
            await SendAsync<NetworkReply>("network", NetworkBody.From(import.Nodes.Values, import.Calendar));
        }

        foreach (WeatherBody[] rows in import.Weather.SelectMany(WeatherBody.From).Chunk(RowsInARequest))
        {
            await SendAsync<WeatherReply>("weather", rows);
        }

        foreach ((string route, IEnumerable<object> items) in (IEnumerable<(string, IEnumerable<object>)>)[
            ("system/values", import.System.Series.SelectMany(SystemValueBody.From)),
            ("system/units", import.System.Classes.Select(unit => new BalancingUnitBody(unit.Key, EnumNames.Of(unit.Value)))),
            ("system/segments", import.System.Segments.SelectMany(unit => unit.Value.Select(segment => SegmentBody.Of(unit.Key, segment))))])
        {
            foreach (object[] rows in items.Chunk(RowsInARequest))
            {
                await SendAsync<SystemReply>(route, rows);
            }
        }

        IngestCounts total = import.Signals.Count == 0 ? default : (await SendAsync<ReadingsReply>("signals", import.Signals.Select(SignalBody.FromSignal))).ToCounts();
        foreach (ReadingBody[] rows in import.Readings.SelectMany(node => node.Value.Readings().Select(reading => ReadingBody.From(node.Key, reading))).Chunk(RowsInARequest))
        {
            total += (await SendAsync<ReadingsReply>("readings", rows)).ToCounts();
        }

        foreach (SampleBody[] rows in import.Samples.SelectMany(signal => signal.Value.Select(sample => SampleBody.From(signal.Key, sample))).Chunk(RowsInARequest))
        {
            total += (await SendAsync<ReadingsReply>("samples", rows)).ToCounts();
        }

        foreach (PastEventBody[] rows in import.Flex.Events.Select(PastEventBody.From).Chunk(RowsInARequest))
        {
            await SendAsync<ChangedReply>("flexibility/history", rows);
        }

        foreach (UnitBody[] rows in import.Flex.Units.OrderBy(unit => unit.Behind is not null).Select(UnitBody.From).Chunk(RowsInARequest))
        {
            await SendAsync<ChangedReply>("units", rows);
        }

        IEnumerable<MeterBody> meters = from unit in import.Flex.Meters from time in unit.Value.Range.Times where !double.IsNaN(unit.Value[time]) select new MeterBody(unit.Key, time.ToString(), unit.Value[time]);
        foreach (MeterBody[] rows in meters.Chunk(RowsInARequest))
        {
            total += (await SendAsync<ReadingsReply>("meters", rows)).ToCounts();
        }

        return total;
    }

    /// <param name="body">Null makes it a GET.</param>
    private static async Task<T> SendAsync<T>(HttpClient client, string route, object? body, CancellationToken cancel)
    {
        string twin = client.BaseAddress!.GetLeftPart(UriPartial.Authority);
        try
        {
            using HttpResponseMessage reply = await (body is null ? client.GetAsync(route, cancel) : client.PostAsJsonAsync(route, body, cancel));
            if (reply.IsSuccessStatusCode)
            {
                return (await reply.Content.ReadFromJsonAsync<T>(cancel))!;
            }

            throw new InputException(reply.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                ? $"{twin} needs an admin key; give it with --key or in TWIN_API_KEY"
                : $"{twin} refused the {route} with {(int)reply.StatusCode}: {(await reply.Content.ReadFromJsonAsync<ProblemDetails>(cancel))?.Detail}");
        }
        catch (Exception e) when (e is HttpRequestException or JsonException || (e is TaskCanceledException && !cancel.IsCancellationRequested))
        {
            throw new InputException($"{twin} did not answer as a twin does at {route.Split('?')[0]}: {e.Message}", e);
        }
    }
}
