using System.Security.Claims;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Twin.Host;

/// <summary>Finds the holder of a request's key or token. In the demo, everyone is an admin.</summary>
internal sealed class ApiKeyHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory loggers, UrlEncoder encoder, KeyStore keys, ServerPlan plan)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string SchemeName = "ApiKey";
    public const string Header = "X-Api-Key";

    /// <summary>The claim that holds the key's hash, by which an open connection is checked again.</summary>
    public const string HashClaim = "key-hash";

    private string refusal = $"send an API key in the {Header} header; `twin key add` makes one";

    /// <summary>A browser cannot set a header on a WebSocket, so the hub also takes SignalR's access token. Orleans' dashboard takes the key as a password.</summary>
    public static string? SentBy(HttpRequest request) => (request.Headers[Header], request.Headers.Authorization.FirstOrDefault()?.Split(' ', 2)) switch
    {
        ([{ } key], _) => key,
        (_, [var scheme, var token]) when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
        (_, ["Basic", var encoded]) when IsForOrleans(request) && System.Buffers.Text.Base64.IsValid(encoded) => Encoding.UTF8.GetString(Convert.FromBase64String(encoded)).Split(':', 2)[^1],
        _ => request.Path.StartsWithSegments("/hubs") ? request.Query["access_token"].FirstOrDefault() : null,
    };

    public static ClaimsIdentity IdentityOf(string name, IEnumerable<string> roles, string? provider) =>
        new([new(ClaimTypes.Name, name), .. roles.Select(role => new Claim(ClaimTypes.Role, role)), .. provider is null ? [] : new Claim[] { new(Permission.ProviderClaim, provider) }], SchemeName);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        string? sent = SentBy(Request);
        if (plan.IsDemo || sent is null)
        {
            return plan.IsDemo ? Admit(IdentityOf("demo", [EnumNames.Of(Role.Admin)], null)) : AuthenticateResult.NoResult();
        }

        if (plan.Settings.Security.Oidc.IsOn && !sent.StartsWith(KeyStore.Prefix, StringComparison.Ordinal))
        {
            refusal = "the token is not valid, has expired, or is for another audience";
            return await Context.AuthenticateAsync(BearerTokens.SchemeName) is { Succeeded: true } token
                ? Admit(BearerTokens.IdentityOf(token.Principal, plan.Settings.Security.Oidc), token.Properties)
                : AuthenticateResult.NoResult();
        }

        string hash = KeyStore.Hash(sent);
        StoredKey? key = await keys.FindAsync(hash);
        if (key?.WorksAt(TimeProvider.GetUtcNow()) != true)
        {
            refusal = key is null ? "the API key is not known" : key.Revoked is null ? "the API key has expired" : "the API key has been revoked";
            return AuthenticateResult.NoResult();
        }

        ClaimsIdentity identity = IdentityOf(key!.Holder.Name, [key.Holder.Role], key.Holder.Provider);
        identity.AddClaim(new Claim(HashClaim, hash));
        return Admit(identity);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = IsForOrleans(Request) ? "Basic realm=\"Any name, and an admin key as the password\"" : SchemeName;
        return Problems.WriteAsync(Context, StatusCodes.Status401Unauthorized, refusal);
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => Problems.WriteAsync(
        Context, StatusCodes.Status403Forbidden, Context.User.FindFirstValue(ClaimTypes.Role) is { } role ? $"a key with the role {role} may not do this" : "the token grants none of the twin's roles");

    private static bool IsForOrleans(HttpRequest request) => request.Path.StartsWithSegments(Observability.OrleansPath);

    private static AuthenticateResult Admit(ClaimsIdentity identity, AuthenticationProperties? properties = null) => AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), properties, SchemeName));
}
