using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <param name="Expires">A time, or days such as 90d. Null for never.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record KeyBody(string? Name, string? Role, string? Provider = null, string? Expires = null);

/// <param name="Key">It cannot be shown again.</param>
internal sealed record NewKeyReply(string Name, string Key);

/// <param name="State">active, expired or revoked.</param>
internal sealed record KeyReply(string Name, string Role, string? Provider, string State, DateTime Created, DateTime? Expires)
{
    public static KeyReply Of(StoredKey key, DateTimeOffset now) => new(key.Holder.Name, key.Holder.Role, key.Holder.Provider, key.StateAt(now), key.Created.UtcDateTime, key.Expires?.UtcDateTime);
}

internal sealed record KeyList(IReadOnlyList<KeyReply> Items);

internal sealed record AuditPage(IReadOnlyList<AuditEntry> Items, string? Next) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <summary>Keys and the audit log, for admins.</summary>
internal static class AccessRoutes
{
    private const int EntriesInAPage = 1000;

    public static void MapAccessRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder access = api.MapGroup("").WithTags("Access").RequireAuthorization(Permission.Administer);
        access.MapGet("keys", async (KeyStore keys, TimeProvider realTime) => new KeyList((await keys.AllAsync()).ConvertAll(key => KeyReply.Of(key, realTime.GetUtcNow())))).WithSummary("Every key that there has been.");
        access.MapPost("keys", AddAsync).WithSummary("Make a key.");
        access.MapPost("keys/{name}/rotation", RotateAsync).WithSummary("Replace a key. The old one works for `graceHours`, 24 by default.");
        access.MapDelete("keys/{name}", async (string name, KeyStore keys, TimeProvider realTime) => await keys.RevokeAsync(RouteValues.Unescaped(name), realTime.GetUtcNow()) ? TypedResults.NoContent() : throw KeyRules.Unknown(name))
            .WithSummary("Revoke a key at once, and close its connections.");
        access.MapGet("audit", AuditAsync).OffersCsv().WithSummary("Who changed what, newest first.");
    }

    private static async Task<NewKeyReply> AddAsync(KeyBody body, KeyStore keys, TimeProvider realTime)
    {
        KeyHolder holder = KeyRules.Holder(body.Name ?? throw Problems.Missing("name"), EnumNames.Parse<Role>("role", body.Role ?? throw Problems.Missing("role")), body.Provider);
        return new NewKeyReply(holder.Name, await keys.AddAsync(holder, realTime.GetUtcNow(), KeyRules.Expiry(body.Expires, realTime.GetUtcNow())));
    }

    private static async Task<NewKeyReply> RotateAsync(string name, string? expires, KeyStore keys, TimeProvider realTime, double graceHours = KeyRules.DefaultGraceHours) => new(
        RouteValues.Unescaped(name), await keys.RotateAsync(RouteValues.Unescaped(name), realTime.GetUtcNow(), KeyRules.Grace(graceHours), KeyRules.Expiry(expires, realTime.GetUtcNow())) ?? throw KeyRules.Unknown(name));

    private static async Task<Ok<AuditPage>> AuditAsync(long? before, AuditStore audit)
    {
        List<AuditEntry> entries = await audit.BeforeAsync(before ?? long.MaxValue, EntriesInAPage);
        return TypedResults.Ok(new AuditPage(entries, entries.Count == EntriesInAPage ? $"{TwinApi.Root}/audit?before={entries[^1].Sequence}" : null));
    }
}
