using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>A small twin with low limits, whose OpenID provider and OpenTelemetry collector are one server on loopback.</summary>
public sealed class GuardedTwin : IAsyncLifetime
{
    private readonly TempFolder folder = new();
    private readonly WebApplication services = LoopbackServer.Create();
    private readonly RsaSecurityKey signing = new(RSA.Create()) { KeyId = "one" };

    public TwinProcess Twin { get; private set; } = null!;

    public string Data => folder.Path;

    /// <summary>By signal. Protobuf keeps names and other text as they are.</summary>
    public ConcurrentDictionary<string, string> Collected { get; } = [];

    private string Issuer => services.Urls.First();

    public async ValueTask InitializeAsync()
    {
        RSAParameters open = signing.Rsa.ExportParameters(includePrivateParameters: false);
        services.MapGet("/.well-known/openid-configuration", () => new { issuer = Issuer, jwks_uri = $"{Issuer}/keys" });
        services.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = signing.KeyId, n = Base64UrlEncoder.Encode(open.Modulus), e = Base64UrlEncoder.Encode(open.Exponent) } } });
        services.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
        {
            string body = await new StreamReader(request.Body).ReadToEndAsync();
            Collected.AddOrUpdate(signal, body, (_, before) => signal == "metrics" ? body : before + body);
        });
        await services.StartAsync();
        folder.Write("network.csv", SteadyIngest.Network);
        Twin = await TwinProcess.StartAsync(
            await TwinProcess.AddKeyAsync(Data, "admin"),
            new()
            {
                ["Security__Oidc__Authority"] = Issuer,
                ["Security__Oidc__Audience"] = "twin",
                ["Security__Oidc__Roles__ingest"] = "SCADA",
                ["Security__RequestsPerSecond"] = "25",
                ["Security__HubConnectionsOfAKey"] = "2",
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = Issuer,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["OTEL_METRIC_EXPORT_INTERVAL"] = "2000",
            },
            ["serve", "--data", Data, .. SteadyIngest.HeldClock]);
    }

    public string Token(string role, string audience = "twin", int minutes = 10, bool forged = false) => new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
    {
        Issuer = Issuer,
        Audience = audience,
        NotBefore = DateTime.UtcNow.AddHours(-1),
        Expires = DateTime.UtcNow.AddMinutes(minutes),
        Claims = new Dictionary<string, object> { ["sub"] = "someone", ["roles"] = new[] { "staff", role } },
        SigningCredentials = new(forged ? new RsaSecurityKey(RSA.Create()) { KeyId = signing.KeyId } : signing, SecurityAlgorithms.RsaSha256),
    });

    public async ValueTask DisposeAsync()
    {
        Twin.Dispose();
        await services.DisposeAsync();
        folder.Dispose();
    }
}
