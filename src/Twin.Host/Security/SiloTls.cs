using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Twin.Host;

/// <summary>Mutual TLS between silos. All show one certificate, which they keep in their database, so only those who can read that can join or call a grain.</summary>
internal static class SiloTls
{
    private const string HostName = "twin-silo";

    /// <summary>The first silo to ask makes it.</summary>
    public static async Task<X509Certificate2> CertificateAsync(Database database)
    {
        byte[] offered = NewPkcs12();
        return X509CertificateLoader.LoadPkcs12(await database.WriteAsync(transaction =>
        {
            transaction.Execute("INSERT INTO cluster_certificate VALUES (1, @p0) ON CONFLICT DO NOTHING", offered);
            return (byte[])transaction.Scalar("SELECT pkcs12 FROM cluster_certificate")!;
        }), password: null);
    }

    public static ISiloBuilder TrustOnly(this ISiloBuilder silo, X509Certificate2 certificate) => silo.UseTls(certificate, options =>
    {
        (options.ClientCertificateMode, options.RemoteCertificateMode) = (RemoteCertificateMode.RequireCertificate, RemoteCertificateMode.RequireCertificate);
        options.RemoteCertificateValidation = (shown, _, _) => shown.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = HostName;
    });

    /// <summary>It is compared whole, so its dates play no part.</summary>
    public static byte[] NewPkcs12()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest($"CN={HostName}", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(200));
        return certificate.Export(X509ContentType.Pkcs12);
    }
}
