using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Twin.Host;

internal static class Certificates
{
    /// <returns>Null where the settings name none.</returns>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static HttpsConnectionAdapterOptions? Load(TwinSettings settings)
    {
        if (settings.Security is not { Certificate: { Length: > 0 } name } security)
        {
            return null;
        }

        try
        {
            (string path, var chain) = (settings.PathOf(name), new X509Certificate2Collection());
            if (security.CertificateKey is not { Length: > 0 } key)
            {
                chain = X509CertificateLoader.LoadPkcs12CollectionFromFile(path, security.CertificatePassword);
                return new() { ServerCertificate = chain.FirstOrDefault(one => one.HasPrivateKey) ?? throw new CryptographicException("it holds no private key"), ServerCertificateChain = chain };
            }

            // Windows cannot serve with a key that has only been read from PEM.
            using X509Certificate2 pem = security.CertificatePassword is { Length: > 0 } password
                ? X509Certificate2.CreateFromEncryptedPemFile(path, password, settings.PathOf(key))
                : X509Certificate2.CreateFromPemFile(path, settings.PathOf(key));
            chain.ImportFromPemFile(path);
            return new() { ServerCertificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), ServerCertificateChain = chain };
        }
        catch (Exception e) when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"the certificate {settings.PathOf(name)} cannot be used: {e.Message}", e);
        }
    }
}
