namespace IngestProxy.Extraction;

/// <summary>
/// No parser could take the file: all are busy, or none can start. Sending it again later may succeed.
/// </summary>
internal class ExtractionUnavailableException(string message, Exception? inner = null) : Exception(message, inner);
