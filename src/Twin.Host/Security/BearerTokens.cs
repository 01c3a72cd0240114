using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;

namespace Twin.Host;

/// <summary>Signed tokens from an OpenID Connect provider, and the roles that they grant.</summary>
internal static class BearerTokens
{
    public const string SchemeName = "Oidc";

    public static void AddBearerTokens(this IServiceCollection services, OidcSettings oidc) => new AuthenticationBuilder(services.AddSingleton<IAuthenticationConfigurationProvider, NoOtherSettings>()).AddJwtBearer(SchemeName, options =>
    {
        (options.Authority, options.Audience, options.RequireHttpsMetadata, options.MapInboundClaims) = (oidc.Authority, oidc.Audience, !new Uri(oidc.Authority!).IsLoopback, false);
        options.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        options.Events = new()
        {
            OnMessageReceived = context =>
            {
                context.Token = ApiKeyHandler.SentBy(context.Request);
                return Task.CompletedTask;
            },
        };
    });

    /// <summary>A provider has that role alone, and only with a claim that says which it is. A token without a subject has none.</summary>
    public static ClaimsIdentity IdentityOf(ClaimsPrincipal token, OidcSettings oidc)
    {
        string[] roles = [.. EnumNames.All<Role>().Where(role => token.HasClaim(oidc.RoleClaim, oidc.Roles.GetValueOrDefault(role, $"twin-{role}")))];
        (string? subject, string? provider, bool isProvider) = (token.FindFirstValue("sub"), token.FindFirstValue(oidc.ProviderClaim), roles.Contains(EnumNames.Of(Role.Provider)));
        return ApiKeyHandler.IdentityOf(
            $"{KeyStore.TokenHolderPrefix}{subject}", subject is null || (isProvider && provider is null) ? [] : isProvider ? [EnumNames.Of(Role.Provider)] : roles, isProvider ? provider : null);
    }

    /// <summary>The twin's own settings are the only way to loosen what a token must show.</summary>
    private sealed class NoOtherSettings : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
