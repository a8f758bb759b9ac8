namespace IngestProxy.Lookups;

/// <summary>What the cluster says when it is asked who a caller is.</summary>
internal enum CallerStatus
{
    /// <summary>It does not accept the credentials.</summary>
    Unknown,

    /// <summary>It, or a gateway in front of it, forbids even that question.</summary>
    Forbidden,

    /// <summary>It has its engine's own security, and knows the caller.</summary>
    Authenticated,

    /// <summary>It lets the caller in without knowing it. It has no security, or a gateway has.</summary>
    NotRefused,
}
