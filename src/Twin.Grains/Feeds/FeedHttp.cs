using System.Net;
using Twin.Domain;

namespace Twin.Grains;

internal enum FeedFaultKind
{
    /// <summary>This request was refused; others may do.</summary>
    Request,

    /// <summary>The reply was too slow or too large, so a shorter window may do.</summary>
    TooMuch,

    /// <summary>The service could not be reached, or failed.</summary>
    Outage,

    /// <summary>The service wants no call at all for now.</summary>
    Refused,
}

/// <summary>A call that failed. The message holds nothing of the address or the reply, since either may carry a secret.</summary>
internal sealed class FeedException(FeedFaultKind kind, string message, TimeSpan? retryAfter = null) : InputException(message)
{
    public FeedFaultKind Kind => kind;

    public TimeSpan? RetryAfter => retryAfter;
}

/// <summary>One feed's calls, one at a time: paced, timed out, capped in size and counted.</summary>
internal sealed class FeedHttp(FeedLimits limits, TimeProvider realTime, CancellationToken stopping) : IDisposable
{
    private const int MostRedirects = 3;

    private readonly HttpClient client = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, AutomaticDecompression = DecompressionMethods.All, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(limits.TimeoutSeconds),
        MaxResponseContentBufferSize = (long)limits.LargestReplyMb << 20,
        DefaultRequestHeaders = { UserAgent = { new("Twin", "1") } },
    };

    private DateTimeOffset nextCall;
    private (int Calls, double Weight) made;

    /// <summary>The calls since this was last asked.</summary>
    public (int Calls, double Weight) TakeCount()
    {
        ((int, double) count, made) = (made, default);
        return count;
    }

    /// <summary>A file that anyone may fetch. Only for such a one is a redirect followed, and never from https to http.</summary>
    public async Task<byte[]> DownloadAsync(string url)
    {
        var address = new Uri(url);
        for (int redirects = 0; ; redirects++)
        {
            using HttpResponseMessage reply = await CallAsync(new HttpRequestMessage(HttpMethod.Get, address), 1);
            if (redirects == MostRedirects || (int)reply.StatusCode / 100 != 3 || !Uri.TryCreate(address, reply.Headers.Location, out Uri? next) || !(next.Scheme == "https" || next.Authority == address.Authority))
            {
                return await BodyAsync(reply);
            }

            address = next;
        }
    }

    /// <param name="weight">How many calls the service counts it as.</param>
    /// <exception cref="FeedException">There was no whole, successful reply.</exception>
    public async Task<byte[]> GetAsync(string url, Action<HttpRequestMessage>? prepare = null, double weight = 1)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, url);
        prepare?.Invoke(request);
        using HttpResponseMessage reply = await CallAsync(request, weight);
        return await BodyAsync(reply);
    }

    public void Dispose() => client.Dispose();

    private async Task<byte[]> BodyAsync(HttpResponseMessage reply)
    {
        TimeSpan? wait = reply.Headers.RetryAfter?.Delta ?? reply.Headers.RetryAfter?.Date - realTime.GetUtcNow();
        int status = (int)reply.StatusCode;
        return status switch
        {
            >= 200 and < 300 => await reply.Content.ReadAsByteArrayAsync(stopping) is { Length: > 0 } body ? body : throw new FeedException(FeedFaultKind.Request, "the reply is empty"),
            429 => throw new FeedException(FeedFaultKind.Refused, "it answered 429: too many calls", wait),
            401 => throw new FeedException(FeedFaultKind.Refused, "it answered 401: check the feed's key, which may have expired"),
            408 or 413 or 504 => throw new FeedException(FeedFaultKind.TooMuch, $"it answered {status}", wait),
            _ => throw new FeedException(status >= 500 || status == 403 ? FeedFaultKind.Outage : FeedFaultKind.Request, $"it answered {status}", wait),
        };
    }

    private async Task<HttpResponseMessage> CallAsync(HttpRequestMessage request, double weight)
    {
        using (request)
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (nextCall - realTime.GetUtcNow()).Ticks)), realTime, stopping);
            (nextCall, made) = (realTime.GetUtcNow().AddMinutes(weight / limits.CallsPerMinute), (made.Calls + 1, made.Weight + weight));
            try
            {
                return await client.SendAsync(request, stopping);
            }
            catch (TaskCanceledException) when (!stopping.IsCancellationRequested)
            {
                throw new FeedException(FeedFaultKind.TooMuch, $"it did not answer in {limits.TimeoutSeconds} s");
            }
            catch (Exception e) when (e is HttpRequestException or IOException or InvalidDataException)
            {
                throw (e as HttpRequestException)?.HttpRequestError switch
                {
                    HttpRequestError.ConfigurationLimitExceeded => new FeedException(FeedFaultKind.TooMuch, $"the reply is over the limit of {limits.LargestReplyMb} MB"),
                    HttpRequestError.ResponseEnded or HttpRequestError.Unknown or null => new FeedException(FeedFaultKind.Outage, "the reply was cut off"),
                    { } other => new FeedException(FeedFaultKind.Outage, $"it could not be reached ({EnumNames.Of(other).Replace('-', ' ')})"),
                };
            }
        }
    }
}
