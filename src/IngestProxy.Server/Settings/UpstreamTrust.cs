using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace IngestProxy.Settings;

/// <summary>Decides whether a certificate is the cluster's.</summary>
internal sealed class UpstreamTrust
{
    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    private readonly ReloadingFiles<X509Certificate2Collection>? _authorities;
    private readonly string? _fingerprint;
    private bool _acceptsAny;

    /// <exception cref="SettingsException">The file holds no certificate, or the fingerprint is malformed.</exception>
    public UpstreamTrust(UpstreamOptions options)
    {
        if (options.CaFile is { } path)
        {
            _authorities = new($"{UpstreamOptions.Section}:CaFile", [path], texts => Pem.Certificates(texts[0]));
        }

        _fingerprint = options.Fingerprint?.Replace(":", "", StringComparison.Ordinal).Trim().ToUpperInvariant();
        if (_fingerprint is not null && !IsSha256(_fingerprint))
        {
            throw new SettingsException(
                $"{UpstreamOptions.Section}:Fingerprint must be a SHA-256: "
                    + "64 hexadecimal digits, with or without colons."
            );
        }
    }

    /// <summary>
    /// Accepts every certificate. It is only for a call to loopback that carries no secret, and no setting selects it.
    /// </summary>
    public static UpstreamTrust AnyCertificate => new(new UpstreamOptions()) { _acceptsAny = true };

    /// <summary>The check of a node's certificate, or null where the system's own check applies.</summary>
    public RemoteCertificateValidationCallback? Callback =>
        _acceptsAny || _authorities is not null || _fingerprint is not null ? Accepts : null;

    private static bool IsSha256(string hex) =>
        hex.Length == 2 * SHA256.HashSizeInBytes && hex.All(char.IsAsciiHexDigit);

    private bool Accepts(object sender, X509Certificate? certificate, X509Chain? presented, SslPolicyErrors errors)
    {
        if (_acceptsAny)
        {
            return true;
        }

        if (certificate is not X509Certificate2 server)
        {
            return false;
        }

        // As in the official clients, a fingerprint stands in for the check of the host's name.
        if (_fingerprint is null && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return false;
        }

        return IsPinned(server) || IsSignedByTrustedAuthority(server, presented);
    }

    // Anyone can send the authority's certificate along, so the authority must be shown to have signed the server's.
    private bool IsSignedByTrustedAuthority(X509Certificate2 server, X509Chain? presented)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.RevocationMode = X509RevocationMode.NoCheck;

        // The anchor need not be a root.
        policy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        policy.DisableCertificateDownloads = true;
        policy.ApplicationPolicy.Add(ServerAuthentication);
        if (presented is not null)
        {
            policy.ExtraStore.AddRange(presented.ChainPolicy.ExtraStore);
        }

        var anchors = _authorities?.Value ?? [.. policy.ExtraStore.Where(IsPinned)];
        policy.CustomTrustStore.AddRange(anchors);
        var trusted = anchors.Select(anchor => anchor.GetCertHashString(HashAlgorithmName.SHA256)).ToHashSet();
        return chain.Build(server)
            && chain.ChainElements.Any(link =>
                trusted.Contains(link.Certificate.GetCertHashString(HashAlgorithmName.SHA256))
            );
    }

    private bool IsPinned(X509Certificate2 certificate) =>
        certificate.GetCertHashString(HashAlgorithmName.SHA256) == _fingerprint;
}
