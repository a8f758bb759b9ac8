namespace IngestProxy.Lookups;

/// <summary>What the cluster says when it is asked who a caller is.</summary>
internal enum CallerStatus
{
    /// <summary>The cluster does not accept the credentials.</summary>
    Unknown,

    /// <summary>The cluster, or a gateway in front of it, forbids even the question of who the caller is.</summary>
    Forbidden,

    /// <summary>The cluster has its engine's own security turned on, and knows the caller.</summary>
    Authenticated,

    /// <summary>
    /// The cluster lets the caller in without knowing who it is. Either there is no security, or a gateway provides it.
    /// </summary>
    NotRefused,
}
