using System.Security.Claims;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>How the twin reaches a provider. Each address must be at an origin in the setting Twin:AllowedTargets.</summary>
/// <param name="SchemaUrl">Under which it serves assets, demand and flexibility. Its assets and demand are then pulled each half-hour.</param>
/// <param name="SchemaKey">Sent there as X-Api-Key.</param>
/// <param name="OwnsModel">Ask it for its own quantiles, in place of the operator's model.</param>
/// <param name="NewSecret">Replace the secret that signs its webhooks.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ProviderBody(string? WebhookUrl = null, string? SchemaUrl = null, string? SchemaKey = null, bool OwnsModel = false, bool NewSecret = false);

/// <param name="WebhookSecret">Shown only when it is made.</param>
internal sealed record ProviderSecret(string Provider, string? WebhookSecret);

/// <param name="Faults">By portfolio, why it could not be brought up to date. Its last outlook stands meanwhile.</param>
internal sealed record ProviderReply(string Provider, IReadOnlyList<string> Portfolios, bool HasWebhook, bool IsPulled, bool OwnsModel, IReadOnlyDictionary<string, string> Faults);

internal sealed record ProviderList(IReadOnlyList<ProviderReply> Items);

/// <param name="Webhook">none, waiting, delivered or failed.</param>
/// <param name="Fault">Why the last try failed.</param>
internal sealed record NoticeReply(NoticeBody Notice, string Webhook, int Attempts, string? Fault);

internal sealed record NoticeList(IReadOnlyList<NoticeReply> Items);

internal static class ProviderRoutes
{
    public const int NoticesInAPage = 1000;

    public static void MapProviderRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder providers = api.MapGroup("").WithTags("Providers");
        providers.MapGet("providers", ListAsync).WithSummary("The providers and their portfolios.");
        providers.MapPut("providers/{provider}", SetAsync).RequireAuthorization(Permission.Administer).WithSummary("Set a provider's webhook, and whether it runs its own models.");
        providers.MapGet("notices", NoticesAsync).WithSummary($"Up to {NoticesInAPage} notices after the sequence number `after`, with how their webhooks fared.");
    }

    private static async Task<Ok<ProviderList>> ListAsync(ClaimsPrincipal user, FlexServices services, IGrainFactory grains)
    {
        Dictionary<string, Provider> settings = await services.Portfolios.ProvidersAsync();
        Dictionary<string, string> faults = await grains.GetGrain<IFlexScheduleGrain>(IFlexScheduleGrain.Key).GetFaultsAsync();
        return TypedResults.Ok(new ProviderList([..
            from node in (await services.Networks.CurrentAsync()).Network.Nodes
            where !Network.CarriesFlow(node) && node.ProviderId == (user.Provider() ?? node.ProviderId)
            group node.Id by node.ProviderId into own
            let set = settings.GetValueOrDefault(own.Key)
            select new ProviderReply(own.Key, [.. own], set?.WebhookUrl is not null, set?.SchemaUrl is not null, set?.OwnsModel ?? false, own.Where(faults.ContainsKey).ToDictionary(id => id, id => faults[id]))]));
    }

    private static async Task<Ok<ProviderSecret>> SetAsync(string provider, ProviderBody body, FlexServices services, OutboundHttp http)
    {
        string id = RouteValues.Unescaped(provider);
        string? Checked(string what, string? url) => url is null ? null : http.Check(what, url).AbsoluteUri;
        string? fault = !(await services.Networks.CurrentAsync()).Network.Nodes.Any(node => !Network.CarriesFlow(node) && node.ProviderId == id) ? $"no portfolio has the provider {InputException.Quote(id)}"
            : body is { OwnsModel: true, SchemaUrl: null } ? "ownsModel needs a schemaUrl at which to ask"
            : body.SchemaKey is { } key && (key.Length > 1000 || key.Any(c => c is <= ' ' or > '~')) ? "schemaKey has characters that no key has"
            : null;
        string? kept = body.NewSecret ? null : (await services.Portfolios.ProvidersAsync()).GetValueOrDefault(id)?.Secret;
        var set = new Provider(
            fault is null ? id : throw new InputException(fault), kept ?? WebhookGrain.NewSecret(), Checked("webhookUrl", body.WebhookUrl), Checked("schemaUrl", body.SchemaUrl), body.SchemaKey, body.OwnsModel);
        await services.Portfolios.WriteAsync(set);
        return TypedResults.Ok(new ProviderSecret(id, kept is null ? set.Secret : null));
    }

    private static async Task<Ok<NoticeList>> NoticesAsync(ClaimsPrincipal user, NoticeStore notices, long after = 0) =>
        TypedResults.Ok(new NoticeList((await notices.AfterAsync(after, user.Provider(), NoticesInAPage)).ConvertAll(stored => new NoticeReply(
            NoticeBody.From(stored), stored.DueAt is not null ? "waiting" : stored.Fault is not null ? "failed" : stored.Attempts > 0 ? "delivered" : "none", stored.Attempts, stored.Fault))));
}
