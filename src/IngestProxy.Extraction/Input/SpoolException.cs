namespace IngestProxy.Extraction.Input;

/// <summary>The temp folder is full, missing or read-only: the machine's fault, never the file's.</summary>
internal sealed class SpoolException(Exception inner)
    : IOException($"The temp folder cannot be written: {inner.Message}", inner);
