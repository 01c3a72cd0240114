namespace Twin.Host;

/// <summary>What a key may do. The names are stored with the keys: never change one.</summary>
internal enum Role
{
    /// <summary>Reads everything and changes nothing.</summary>
    Reader,

    /// <summary>Reads, and sends readings and weather.</summary>
    Ingest,

    /// <summary>Does everything.</summary>
    Admin,
}

/// <summary>The authorisation policies that routes ask for.</summary>
internal static class Permission
{
    public const string Read = "read";
    public const string SendMeasurements = "send-measurements";
    public const string Administer = "administer";

    public static IServiceCollection AddTwinSecurity(this IServiceCollection services)
    {
        services.AddSingleton<KeyStore>();

        // The full AddAuthentication would also write data-protection keys, which nothing here uses, to the user's profile.
        services.AddWebEncoders().AddAuthenticationCore(options =>
        {
            options.AddScheme<ApiKeyHandler>(ApiKeyHandler.SchemeName, displayName: null);
            options.DefaultScheme = ApiKeyHandler.SchemeName;
        });
        services.AddAuthorizationBuilder()
            .AddPolicy(Read, policy => policy.RequireAuthenticatedUser())
            .AddPolicy(SendMeasurements, policy => policy.RequireRole(EnumNames.Of(Role.Ingest), EnumNames.Of(Role.Admin)))
            .AddPolicy(Administer, policy => policy.RequireRole(EnumNames.Of(Role.Admin)));
        return services;
    }
}
