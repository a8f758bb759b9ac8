using IngestProxy.Extraction;

namespace IngestProxy.Jobs;

/// <summary>A job found no place at a worker.</summary>
internal sealed class QueueFullException(string cause, string setting) : ExtractionUnavailableException(
    $"{cause}. Add workers or proxies, or raise {ExtractionOptions.Section}:{setting}.");
