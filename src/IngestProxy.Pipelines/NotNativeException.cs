namespace IngestProxy.Pipelines;

/// <summary>
/// The proxy's own code cannot be sure of what the cluster would do with this definition or this document. It is thrown
/// before anything has been changed.
/// </summary>
internal sealed class NotNativeException : Exception;
