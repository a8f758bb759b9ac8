using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace IngestProxy.Settings;

/// <summary>
/// The <c>Tls</c> section of the settings: the proxy's own certificate, for an <c>https://</c> address.
/// </summary>
internal sealed class TlsOptions
{
    public const string Section = "Tls";

    /// <summary>PEM: the certificate, then any intermediate ones.</summary>
    public string? CertificateFile { get; set; }

    /// <summary>PEM, not encrypted. Without it, the key is looked for in the certificate's file.</summary>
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
    public ReloadingFiles<SslStreamCertificateContext>? Load() =>
        CertificateFile is null
            ? null
            : new(
                $"{Section}:{nameof(CertificateFile)} with {nameof(KeyFile)}",
                [CertificateFile, KeyFile ?? CertificateFile],
                texts =>
                {
                    var chain = Pem.Certificates(texts[0]);
                    var certificate = X509Certificate2.CreateFromPem(texts[0], texts[1]);

                    // Windows cannot serve with a key that is only in memory.
                    if (OperatingSystem.IsWindows())
                    {
                        certificate = X509CertificateLoader.LoadPkcs12(
                            certificate.Export(X509ContentType.Pkcs12),
                            null
                        );
                    }

                    return SslStreamCertificateContext.Create(certificate, chain, offline: true);
                }
            );
}
