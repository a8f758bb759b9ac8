namespace IngestProxy.Commands.Comparison;

internal enum Verdict
{
    /// <summary>The words agree, or neither side has any and the types agree.</summary>
    Same,

    /// <summary>The cluster gives no words or an error, and the proxy gives words.</summary>
    Gained,

    /// <summary>Someone should look at it.</summary>
    Weak,

    /// <summary>Both sides give an error.</summary>
    Failed,
}
