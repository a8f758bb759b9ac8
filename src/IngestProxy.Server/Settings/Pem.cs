using System.Security.Cryptography.X509Certificates;

namespace IngestProxy.Settings;

/// <summary>Certificates in their text form.</summary>
internal static class Pem
{
    /// <exception cref="FormatException">The text holds no certificate.</exception>
    public static X509Certificate2Collection Certificates(string text)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPem(text);
        return certificates.Count > 0
            ? certificates
            : throw new FormatException("It holds no certificate in PEM form.");
    }
}
