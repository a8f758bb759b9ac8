using System.Text;

namespace IngestProxy.Settings;

/// <summary>The <c>Upstream</c> section of the settings: the cluster.</summary>
internal sealed class UpstreamOptions
{
    public const string Section = "Upstream";
    public const string UrlsKey = $"{Section}:{nameof(Urls)}";

    /// <summary>The cluster's URL, which may have a path.</summary>
    public string Urls { get; set; } = "";

    /// <summary>For the proxy's own look-ups, in its encoded form. Without it or a user, they use the caller's credentials.</summary>
    public string? ApiKey { get; set; }

    public string? Username { get; set; }

    public string? Password { get; set; }

    /// <summary>Lets the official Elastic clients talk to OpenSearch, which refuses their media types and lacks their product header.</summary>
    public bool AdaptElasticClients { get; set; }

    /// <summary>The value of the <c>Authorization</c> header for look-ups, if the proxy has credentials of its own.</summary>
    public string? Authorization =>
        ApiKey is not null ? $"ApiKey {ApiKey}"
        : Username is not null ? $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{Username}:{Password}"))}"
        : null;

    public IEnumerable<string> Validate()
    {
        if (Urls.Length == 0)
        {
            yield return $"Name the cluster with --upstream or {UrlsKey}, as in http://localhost:9201.";
        }
        else if (!Uri.TryCreate(Urls, UriKind.Absolute, out var url) || url is not { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" })
        {
            yield return $"{UrlsKey} must start with http:// or https://, and hold no query and no credentials.";
        }

        if (ApiKey is not null && Username is not null) yield return $"Set {Section}:{nameof(ApiKey)} or {Section}:{nameof(Username)}, not both.";
        if (ApiKey is not null && ApiKey.Any(character => character is <= ' ' or > '~')) yield return $"{Section}:{nameof(ApiKey)} must be the key's encoded form.";
        if (Username is null != Password is null) yield return $"{Section}:{nameof(Username)} and {Section}:{nameof(Password)} go together.";
    }
}
