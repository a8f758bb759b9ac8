using IngestProxy.Extraction;

namespace IngestProxy.Pipelines;

/// <summary>A document got no worker, or no memory for its steps, within the limits on waiting.</summary>
internal sealed class QueueFullException(string message) : ExtractionUnavailableException(message);
