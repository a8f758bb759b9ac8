using System.Net;

namespace IngestProxy.Settings;

/// <summary>The <c>Upstream:Aws</c> section of the settings: signing for Amazon OpenSearch Service.</summary>
internal sealed class AwsOptions
{
    public const string Name = "Aws";
    public const string Section = $"{UpstreamOptions.Section}:{Name}";

    private const string Domains = "es";
    private const string Serverless = "aoss";

    /// <summary>The AWS region. If it is set, the proxy signs every request itself.</summary>
    public string? Region { get; set; }

    /// <summary><c>es</c> for a domain, or <c>aoss</c> for a serverless collection.</summary>
    public string Service { get; set; } = Domains;

    /// <summary>
    /// Confirms that the proxy may listen on an address other than loopback, where anyone who can reach it acts as its
    /// role.
    /// </summary>
    public bool AllowRemoteCallers { get; set; }

    public bool Signs => Region is not null;

    public bool IsServerless => Signs && Service == Serverless;

    public IEnumerable<string> Validate(UpstreamOptions upstream)
    {
        if (Service is not (Domains or Serverless))
        {
            yield return $"{Section}:{nameof(Service)} must be {Domains} or {Serverless}.";
        }

        if (Region is null)
        {
            if (Service != Domains || AllowRemoteCallers)
            {
                yield return $"{Section} needs {nameof(Region)}, as in eu-west-1.";
            }

            yield break;
        }

        if (!Region.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-'))
        {
            yield return $"{Section}:{nameof(Region)} must be the name of a region, as in eu-west-1.";
        }

        if ((upstream.ApiKey ?? upstream.ApiKeyFile ?? upstream.Username) is not null)
        {
            yield return $"With {Section}:{nameof(Region)} the signature is the proxy's "
                + "credentials, so set no key and no user.";
        }
    }

    /// <param name="urls">Where the proxy is to listen, with semicolons between them.</param>
    /// <exception cref="SettingsException">
    /// Other machines could act as the proxy's role, and <see cref="AllowRemoteCallers"/> is not set.
    /// </exception>
    public void CheckAddresses(string urls)
    {
        var remote = urls.Split(';', StringSplitOptions.RemoveEmptyEntries).FirstOrDefault(url => !IsLoopback(url));
        if (!Signs || AllowRemoteCallers || remote is null)
        {
            return;
        }

        throw new SettingsException(
            $"With {Section}:{nameof(Region)}, anyone who can reach {remote} would act as the proxy's AWS role. "
                + $"Listen on loopback, or guard that address and set {Section}:{nameof(AllowRemoteCallers)}=true."
        );
    }

    // Kestrel listens on every interface for any host name but localhost.
    private static bool IsLoopback(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address))
        {
            return false;
        }

        var isLoopbackIp = IPAddress.TryParse(address.DnsSafeHost, out var ip) && IPAddress.IsLoopback(ip);
        var isHostAsWritten = url.Contains(address.Host, StringComparison.OrdinalIgnoreCase);
        return (address.Host == "localhost" || isLoopbackIp) && isHostAsWritten;
    }
}
