using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>Certificates made on the spot.</summary>
internal static class Certificates
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    public static X509Certificate2 Authority(string name, X509Certificate2? issuer = null) =>
        Issue(name, issuer, new X509BasicConstraintsExtension(certificateAuthority: true, false, 0, critical: true));

    public static X509Certificate2 Server(X509Certificate2? issuer, bool forLoopback = true)
    {
        var names = new SubjectAlternativeNameBuilder();
        if (forLoopback)
        {
            names.AddIpAddress(IPAddress.Loopback);
        }
        else
        {
            names.AddDnsName("elsewhere.invalid");
        }

        return Issue("server", issuer, names.Build());
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, X509Extension extension)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { extension },
        };
        if (issuer is null)
        {
            return request.CreateSelfSigned(Now.AddDays(-1), Now.AddDays(1));
        }

        using var signed = request.Create(issuer, Now.AddDays(-1), Now.AddDays(1), Guid.NewGuid().ToByteArray());
        return signed.CopyWithPrivateKey(key);
    }
}
