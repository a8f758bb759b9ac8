using IngestProxy.Extraction;
using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Http;

/// <summary>What a caller is told of each kind of failure.</summary>
internal static class Errors
{
    /// <returns>Null for an exception that nothing should have thrown.</returns>
    public static IngestException? Of(Exception fault) =>
        fault switch
        {
            IngestException error => error,
            UnsupportedPipelineException unsupported => unsupported.ToIngestException(),
            ProxyException refusal => refusal.ToIngestException(),
            ExtractionUnavailableException or SpoolException => ProxyException
                .Overloaded(fault.Message)
                .ToIngestException(),

            // The memory budget should prevent this case. If it fails to, one item or request is refused, and can be
            // sent again.
            OutOfMemoryException => ProxyException.Overloaded("its memory is full").ToIngestException(),
            _ => null,
        };
}
