namespace IngestProxy.Jobs;

/// <summary>A worker may not open the proxy's temp files, as in a sandbox that hides other processes.</summary>
internal sealed class SharedFileException() : Exception("The worker cannot open the proxy's temp file.");
