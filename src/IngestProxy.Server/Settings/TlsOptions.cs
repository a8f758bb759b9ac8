using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace IngestProxy.Settings;

/// <summary>
/// The <c>Tls</c> section of the settings: the proxy's own certificate, for an <c>https://</c> address.
/// </summary>
internal sealed class TlsOptions
{
    public const string Section = "Tls";

    /// <summary>A PEM file with the certificate, followed by any intermediate certificates.</summary>
    public string? CertificateFile { get; set; }

    /// <summary>
    /// A PEM file with the key, not encrypted. Without it, the key is looked for in the certificate's file.
    /// </summary>
    public string? KeyFile { get; set; }

    public IEnumerable<string> Validate(string urls)
    {
        var secure = urls.Contains("https://", StringComparison.OrdinalIgnoreCase);
        if (secure && CertificateFile is null)
        {
            yield return $"An https:// address needs {Section}:{nameof(CertificateFile)}.";
        }

        if (!secure && (CertificateFile ?? KeyFile) is not null)
        {
            yield return $"{Section} is set, but no address in --urls is https://.";
        }
    }

    /// <returns>Null if there is no certificate.</returns>
    /// <exception cref="SettingsException">The files cannot be read, or the key is not the certificate's.</exception>
    public ReloadingFiles<SslStreamCertificateContext>? Load()
    {
        if (CertificateFile is null)
        {
            return null;
        }

        return new ReloadingFiles<SslStreamCertificateContext>(
            $"{Section}:{nameof(CertificateFile)} with {nameof(KeyFile)}",
            [CertificateFile, KeyFile ?? CertificateFile],
            texts => CreateContext(certificatePem: texts[0], keyPem: texts[1])
        );
    }

    private static SslStreamCertificateContext CreateContext(string certificatePem, string keyPem)
    {
        var chain = Pem.Certificates(certificatePem);
        var certificate = X509Certificate2.CreateFromPem(certificatePem, keyPem);

        // Windows cannot serve with a key that is only in memory.
        if (OperatingSystem.IsWindows())
        {
            certificate = X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
        }

        return SslStreamCertificateContext.Create(certificate, chain, offline: true);
    }
}
