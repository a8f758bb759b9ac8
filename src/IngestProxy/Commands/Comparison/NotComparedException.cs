namespace IngestProxy.Commands.Comparison;

/// <summary>One side gave no verdict on a file, so there is nothing to compare. A limit on size is no fault.</summary>
internal sealed class NotComparedException(string reason, bool isFault = true) : Exception(reason)
{
    public bool IsFault { get; } = isFault;
}
