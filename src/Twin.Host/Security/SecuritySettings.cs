using System.ComponentModel.DataAnnotations;

namespace Twin.Host;

/// <summary>The <c>Security</c> section of the settings. Limits are for each host.</summary>
internal sealed class SecuritySettings
{
    public const string Section = "Security";

    /// <summary>For each key. Twice as many may come in a burst. Calls to the hub count too.</summary>
    [Range(1, 1_000_000)]
    public int RequestsPerSecond { get; set; } = 10_000;

    /// <summary>For each address, of requests without a working key. Twenty times as many may come in a burst.</summary>
    [Range(1, 1_000_000)]
    public int KeylessRequestsPerSecond { get; set; } = 100;

    [Range(1, 1_000_000)]
    public int HubConnectionsOfAKey { get; set; } = 1000;

    /// <summary>For https addresses: a PEM file, or a PKCS #12 one if there is no <see cref="CertificateKey"/>.</summary>
    public string? Certificate { get; set; }

    public string? CertificateKey { get; set; }

    public string? CertificatePassword { get; set; }

    public OidcSettings Oidc { get; } = new();
}

/// <summary>Bearer tokens from an OpenID Connect provider, beside the keys.</summary>
internal sealed class OidcSettings : IValidatableObject
{
    [WebAddress]
    public string? Authority { get; set; }

    public string? Audience { get; set; }

    [Required]
    public string RoleClaim { get; set; } = "roles";

    /// <summary>Says whose units a provider's token reaches.</summary>
    [Required]
    public string ProviderClaim { get; set; } = "provider";

    /// <summary>For each of the twin's roles, the claim's value that grants it. By default that is the role's name after <c>twin-</c>.</summary>
    public Dictionary<string, string> Roles { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool IsOn => Authority is { Length: > 0 };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        !IsOn ? []
        : string.IsNullOrEmpty(Audience) ? [new("Audience is needed, or a token for any other program would do.")]
        : new Uri(Authority!) is { Scheme: not "https", IsLoopback: false } ? [new("Authority must be an https address.")]
        : Roles.Keys.Except(EnumNames.All<Role>(), StringComparer.OrdinalIgnoreCase).Select(role => new ValidationResult($"Roles has {InputException.Quote(role)}, which is not one of {string.Join(", ", EnumNames.All<Role>())}."));
}
