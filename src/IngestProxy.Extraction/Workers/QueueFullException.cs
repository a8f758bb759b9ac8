namespace IngestProxy.Extraction.Workers;

/// <summary>A file found no place at a worker.</summary>
internal sealed class QueueFullException(string cause, string setting)
    : ExtractionUnavailableException($"{cause}. Add workers or proxies, or raise {ExtractionOptions.Section}:{setting}.");
