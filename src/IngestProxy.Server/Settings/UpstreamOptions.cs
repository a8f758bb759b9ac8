namespace IngestProxy.Settings;

/// <summary>The <c>Upstream</c> section of the settings: the cluster.</summary>
internal sealed class UpstreamOptions
{
    public const string Section = "Upstream";
    public const string UrlsKey = $"{Section}:{nameof(Urls)}";

    /// <summary>The URLs of nodes of one cluster, with commas between them. Each may have a path.</summary>
    public string Urls { get; set; } = "";

    /// <summary>The id of a deployment in Elastic Cloud, which can be given in place of <see cref="Urls"/>.</summary>
    public string? CloudId { get; set; }

    /// <summary>
    /// The API key for the proxy's own look-ups, in its encoded form. Without a key or a user, look-ups use the
    /// caller's credentials.
    /// </summary>
    public string? ApiKey { get; set; }

    public string? ApiKeyFile { get; set; }

    public string? Username { get; set; }

    public string? Password { get; set; }

    public string? PasswordFile { get; set; }

    /// <summary>A PEM file with the certificate authorities to trust in place of the system's.</summary>
    public string? CaFile { get; set; }

    /// <summary>
    /// The SHA-256 of the cluster's certificate, or of an authority that the cluster presents with it.
    /// </summary>
    public string? Fingerprint { get; set; }

    /// <summary>
    /// Lets the official Elastic clients talk to OpenSearch, which refuses their media types and lacks their header.
    /// </summary>
    public bool AdaptElasticClients { get; set; }

    /// <summary>
    /// How long a node may leave its checks unanswered before the calls to it are ended. The default outlasts a long
    /// pause of the node's garbage collector.
    /// </summary>
    public TimeSpan DownTimeout { get; set; } = TimeSpan.FromSeconds(15);

    public IReadOnlyList<string> Nodes
    {
        get
        {
            if (CloudId is not null && Settings.CloudId.ToUrl(CloudId) is { } cloudUrl)
            {
                return [cloudUrl];
            }

            var urls = Urls.Split(',').Select(url => url.Trim().TrimEnd('/'));
            return [.. urls.Where(url => url.Length > 0).Distinct()];
        }
    }

    public IEnumerable<string> Validate()
    {
        var urls = Nodes.Select(node => Uri.TryCreate(node, UriKind.Absolute, out var url) ? url : null).ToList();
        if (CloudId is not null && Urls.Length > 0)
        {
            yield return $"Set {UrlsKey} (--upstream) or {Section}:{nameof(CloudId)}, not both.";
        }
        else if (CloudId is not null && urls.Count == 0)
        {
            yield return $"{Section}:{nameof(CloudId)} must be the Cloud ID on the deployment's "
                + "page, as in name:ZXUtd2VzdC0x….";
        }
        else if (urls.Count == 0)
        {
            yield return $"Name the cluster with --upstream or {UrlsKey}, as in http://localhost:9201.";
        }
        else if (urls.Exists(url => url is not { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }))
        {
            yield return $"{UrlsKey} must start with http:// or https://, and hold no query and no credentials.";
        }
        else if (urls.Exists(url => url!.Scheme == "http") && (CaFile ?? Fingerprint) is not null)
        {
            var setting = CaFile is null ? nameof(Fingerprint) : nameof(CaFile);
            yield return $"{Section}:{setting} is set, but {UrlsKey} is not https://.";
        }

        if (new[] { ApiKey, ApiKeyFile, Password, PasswordFile }.Count(secret => secret is not null) > 1)
        {
            yield return $"Set only one of {Section}:ApiKey, ApiKeyFile, Password and PasswordFile.";
        }

        var hasUsername = Username is not null;
        var hasPassword = Password is not null || PasswordFile is not null;
        if (hasUsername != hasPassword)
        {
            yield return $"{Section}:Username and {Section}:Password go together.";
        }

        if (DownTimeout <= TimeSpan.Zero || DownTimeout.TotalDays >= 1)
        {
            yield return $"{Section}:{nameof(DownTimeout)} must be above zero and under a day, written as hh:mm:ss.";
        }

        if (CaFile is not null && Fingerprint is not null)
        {
            yield return $"Set {Section}:CaFile or {Section}:Fingerprint, not both.";
        }
    }
}
