using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;

namespace Twin.Host;

/// <summary>Imports into a running twin through its API. Each step can be repeated, so a broken import is simply run again.</summary>
internal static class RemoteTwin
{
    private const int RowsInARequest = 50_000;

    public static async Task<IngestCounts> ImportAsync(string address, string? key, Case source, CancellationToken cancel)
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

        await PostAsync<NetworkReply>(client, "network", NetworkBody.From(source.Network.Nodes, source.StatedCalendar), cancel);
        foreach (WeatherBody[] rows in source.Weather.SelectMany(WeatherBody.From).Chunk(RowsInARequest))
        {
            await PostAsync<WeatherReply>(client, "weather", rows, cancel);
        }

        IngestCounts total = default;
        foreach (ReadingBody[] rows in source.Readings.SelectMany(node => node.Value.Readings().Select(reading => ReadingBody.From(node.Key, reading))).Chunk(RowsInARequest))
        {
            ReadingsReply reply = await PostAsync<ReadingsReply>(client, "readings", rows, cancel);
            total += new IngestCounts(reply.Added, reply.Revised, reply.Unchanged, WantsForecast: false);
        }

        return total;
    }

    private static async Task<T> PostAsync<T>(HttpClient client, string route, object body, CancellationToken cancel)
    {
        string twin = client.BaseAddress!.GetLeftPart(UriPartial.Authority);
        try
        {
            using HttpResponseMessage reply = await client.PostAsJsonAsync(route, body, cancel);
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
            throw new InputException($"{twin} did not answer as a twin does while the {route} was sent: {e.Message}", e);
        }
    }
}
