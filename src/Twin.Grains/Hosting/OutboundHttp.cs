using Microsoft.Extensions.Options;
using Twin.Domain;

namespace Twin.Grains;

/// <summary>The one way out to an address that a user has given. It goes only to the origins in the settings, and follows no redirect.</summary>
internal sealed class OutboundHttp(IOptions<TwinOptions> options) : IDisposable
{
    private const int LargestReply = 8 << 20, LongestUrl = 2000;

    private readonly HttpClient client = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(10),
        MaxResponseContentBufferSize = LargestReply,
    };

    /// <exception cref="InputException">It is no web address, or is not allowed.</exception>
    public Uri Check(string what, string url)
    {
        if (url.Length > LongestUrl || !Uri.TryCreate(url, UriKind.Absolute, out Uri? target) || target.Scheme is not ("http" or "https") || target.UserInfo.Length > 0)
        {
            throw new InputException($"{what} {InputException.Quote(url)} is not an http or https address without a password");
        }

        string origin = target.GetLeftPart(UriPartial.Authority);
        return options.Value.AllowedTargets.Split([' ', ',', ';']).Any(allowed => Uri.TryCreate(allowed, UriKind.Absolute, out Uri? known) && known.GetLeftPart(UriPartial.Authority) == origin)
            ? target
            : throw new InputException($"{what} is at {origin}, which is not in the setting Twin:{nameof(TwinOptions.AllowedTargets)}");
    }

    /// <returns>The body of a reply that succeeded.</returns>
    /// <exception cref="InputException">Names what went wrong, without anything that the other side sent.</exception>
    public async Task<byte[]> SendAsync(HttpMethod method, string url, byte[]? json, params (string Name, string? Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, Check("the address", url))
        {
            Content = json is null ? null : new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } },
        };
        foreach ((string name, string? value) in headers.Where(header => header.Value is not null))
        {
            request.Headers.Add(name, value);
        }

        try
        {
            using HttpResponseMessage reply = await client.SendAsync(request);
            return reply.IsSuccessStatusCode ? await reply.Content.ReadAsByteArrayAsync() : throw new InputException($"it answered {(int)reply.StatusCode}");
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException)
        {
            throw new InputException(e is HttpRequestException failure ? $"it could not be read ({EnumNames.Of(failure.HttpRequestError)})" : "it did not answer in 10 seconds", e);
        }
    }

    public void Dispose() => client.Dispose();
}
