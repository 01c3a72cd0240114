using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Twin.Host;

/// <summary>Finds the holder of a request's key. In the demo, everyone is an admin.</summary>
internal sealed class ApiKeyHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory loggers, UrlEncoder encoder, KeyStore keys, ServerPlan plan)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string SchemeName = "ApiKey";
    public const string Header = "X-Api-Key";

    private const string Bearer = "Bearer ";

    /// <summary>A browser cannot set a header on a WebSocket, so the hub also takes the key as SignalR's access token.</summary>
    private string? SentKey =>
        Request.Headers[Header] is [{ } key] ? key
        : !Request.Path.StartsWithSegments("/hubs") ? null
        : Request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..]
        : Request.Query["access_token"].FirstOrDefault();

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        KeyHolder? holder = plan.IsDemo ? new KeyHolder("demo", EnumNames.Of(Role.Admin)) : SentKey is { } key ? await keys.FindAsync(key) : null;
        if (holder is null)
        {
            return AuthenticateResult.NoResult();
        }

        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Name, holder.Name), new Claim(ClaimTypes.Role, holder.Role)], SchemeName);
        identity.AddClaims(holder.Provider is null ? [] : [new Claim(Permission.ProviderClaim, holder.Provider)]);
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), SchemeName));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = SchemeName;
        return Problems.WriteAsync(
            Context, StatusCodes.Status401Unauthorized, SentKey is null ? $"send an API key in the {Header} header; `twin key add` makes one" : "the API key is not known");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Problems.WriteAsync(Context, StatusCodes.Status403Forbidden, $"a key with the role {Context.User.FindFirstValue(ClaimTypes.Role)} may not do this");
}
