using System.Security.Cryptography.X509Certificates;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>The secrets that an operator would have made. One certificate for loopback serves every server.</summary>
internal static class Secrets
{
    public const string ApiKey = "aWQ6a2V5";
    public const string Password = "open sesame";

    private static readonly X509Certificate2 Authority = Certificates.Authority("cluster");

    public static X509Certificate2 Certificate { get; } = Certificates.Server(Authority);

    public static string CertificatePem => Certificate.ExportCertificatePem();

    public static string KeyPem => Certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem();

    public static HttpClient TrustingClient { get; } =
        new(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => Certificate.Equals(shown) },
            }
        )
        {
            Timeout = Api.Patience,
        };

    public static string Read(string secret, string key) =>
        (secret, key) switch
        {
            ("cluster" or "quickstart-es-http-certs-public", "ca.crt") => Authority.ExportCertificatePem(),
            ("proxy-tls", "tls.crt") => CertificatePem,
            ("proxy-tls", "tls.key") => KeyPem,
            ("proxy-key", "api-key") => ApiKey,
            ("proxy-user", "password") => Password,
            _ => throw new KeyNotFoundException($"No secret {secret} holds {key}."),
        };
}
