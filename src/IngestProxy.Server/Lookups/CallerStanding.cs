namespace IngestProxy.Lookups;

/// <summary>What the cluster says when it is asked who a caller is.</summary>
internal enum CallerStanding
{
    /// <summary>It does not accept the credentials.</summary>
    Unknown,

    /// <summary>It, or a gateway in front of it, forbids even that question.</summary>
    Forbidden,

    /// <summary>It has Elasticsearch's security, and knows the caller.</summary>
    Authenticated,

    /// <summary>It lets the caller in, but does not know the question. It has no security, or another kind.</summary>
    NotRefused,
}
