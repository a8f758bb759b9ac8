namespace IngestProxy.Commands.Comparison;

internal enum Verdict
{
    /// <summary>The words agree, or neither side has any.</summary>
    Same,

    /// <summary>The proxy gives clearly more words, and loses next to none.</summary>
    Gained,

    /// <summary>The proxy loses words, or fails where the cluster does not.</summary>
    Weak,

    /// <summary>Both sides give an error.</summary>
    Failed,
}
