using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Orleans.Concurrency;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Sends one provider's notices to its webhook, in order and at least once. Keyed by the provider's id.</summary>
[Alias("webhook")]
internal interface IWebhookGrain : IGrainWithStringKey
{
    /// <summary>Sends whatever is due.</summary>
    [OneWay, Alias("send")]
    Task SendAsync();
}

/// <summary>Signs as the Standard Webhooks specification does, so that its libraries can verify.</summary>
[Reentrant, GrainType("webhook")]
internal sealed class WebhookGrain(FlexServices services, OutboundHttp http, TimeProvider realTime) : Grain, IWebhookGrain
{
    private const string SecretPrefix = "whsec_";

    /// <summary>Waits double from a second to an hour, so this many tries last about a day.</summary>
    private const int MostAttempts = 36, LongestWaitSeconds = 3600;

    private Sweep Sending => field ??= new Sweep(SendDueAsync);

    public static string NewSecret() => SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public Task SendAsync()
    {
        Sending.StartAsync().Ignore();
        return Task.CompletedTask;
    }

    private async Task SendDueAsync()
    {
        while (await services.Notices.NextAsync(this.GetPrimaryKeyString()) is { } next && next.DueAt <= realTime.GetUtcNow())
        {
            Provider? provider = (await services.Portfolios.ProvidersAsync()).GetValueOrDefault(next.Notice.Provider);
            await services.Notices.UpdateAsync(provider?.WebhookUrl is null ? next with { DueAt = null } : await TryAsync(provider, next with { Attempts = next.Attempts + 1 }));
        }
    }

    private async Task<StoredNotice> TryAsync(Provider provider, StoredNotice notice)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(NoticeBody.From(notice), JsonSerializerOptions.Web);
        (string id, string stamp) = ($"notice-{notice.Sequence}", $"{realTime.GetUtcNow().ToUnixTimeSeconds()}");
        byte[] signature = HMACSHA256.HashData(Convert.FromBase64String(provider.Secret[SecretPrefix.Length..]), (byte[])[.. Encoding.UTF8.GetBytes($"{id}.{stamp}."), .. body]);
        try
        {
            await http.SendAsync(HttpMethod.Post, provider.WebhookUrl!, body, ("webhook-id", id), ("webhook-timestamp", stamp), ("webhook-signature", $"v1,{Convert.ToBase64String(signature)}"));
            return notice with { DueAt = null, Fault = null };
        }
        catch (InputException e)
        {
            return notice with { DueAt = notice.Attempts < MostAttempts ? realTime.GetUtcNow().AddSeconds(Math.Min(LongestWaitSeconds, double.Exp2(notice.Attempts - 1))) : null, Fault = e.Message };
        }
    }
}
