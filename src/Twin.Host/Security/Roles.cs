using System.Security.Claims;

namespace Twin.Host;

/// <summary>What a key may do. The names are stored with the keys: never change one.</summary>
internal enum Role
{
    /// <summary>Reads everything but single units, and changes nothing.</summary>
    Reader,

    /// <summary>Reads, and sends readings and weather.</summary>
    Ingest,

    /// <summary>Does everything but read single units.</summary>
    Admin,

    /// <summary>Reaches its own units and their events, and nothing of the network.</summary>
    Provider,

    /// <summary>Reads, makes scenarios, acknowledges alerts, records transfers, and dispatches and settles events.</summary>
    Dispatcher,

    /// <summary>Reads, and makes scenarios.</summary>
    Simulator,
}

/// <summary>The authorisation policies that routes ask for.</summary>
internal static class Permission
{
    public const string Read = "read";
    public const string SendMeasurements = "send-measurements";
    public const string Administer = "administer";
    public const string Dispatch = "dispatch";
    public const string Simulate = "simulate";
    public const string SendUnits = "send-units";
    public const string SeeUnits = "see-units";

    /// <summary>Any key. The route itself narrows what a provider's sees.</summary>
    public const string Connect = "connect";

    public const string ProviderClaim = "provider";

    /// <summary>Null for any key but a provider's.</summary>
    public static string? Provider(this ClaimsPrincipal user) => user.FindFirstValue(ProviderClaim);

    public static IServiceCollection AddTwinSecurity(this IServiceCollection services, SecuritySettings settings)
    {
        services.AddSingleton(settings).AddSingleton<KeyStore>().AddSingleton<AuditStore>().AddSingleton<RateLimits>().AddSingleton<HubGuard>().AddHostedService(provider => provider.GetRequiredService<HubGuard>());
        if (settings.Oidc.IsOn)
        {
            services.AddBearerTokens(settings.Oidc);
        }

        // The full AddAuthentication would also write data-protection keys, which nothing here uses, to the user's profile.
        services.AddWebEncoders().AddAuthenticationCore(options =>
        {
            options.AddScheme<ApiKeyHandler>(ApiKeyHandler.SchemeName, displayName: null);
            options.DefaultScheme = ApiKeyHandler.SchemeName;
        });
        static Action<Microsoft.AspNetCore.Authorization.AuthorizationPolicyBuilder> Roles(params IEnumerable<Role> roles) => policy => policy.RequireRole(roles.Select(EnumNames.Of));
        services.AddAuthorizationBuilder()
            .AddPolicy(Connect, Roles(Enum.GetValues<Role>()))
            .AddPolicy(Read, Roles(Enum.GetValues<Role>().Except([Role.Provider])))
            .AddPolicy(SendMeasurements, Roles(Role.Ingest, Role.Admin))
            .AddPolicy(Dispatch, Roles(Role.Dispatcher, Role.Admin))
            .AddPolicy(Simulate, Roles(Role.Simulator, Role.Dispatcher, Role.Admin))
            .AddPolicy(SendUnits, Roles(Role.Provider, Role.Admin))
            .AddPolicy(SeeUnits, Roles(Role.Provider))
            .AddPolicy(Administer, Roles(Role.Admin));
        return services;
    }
}
