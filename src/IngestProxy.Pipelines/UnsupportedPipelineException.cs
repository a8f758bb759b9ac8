using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines;

/// <summary>
/// The proxy cannot run a pipeline as it is written. No failure handler catches this exception, so no step is ever
/// skipped.
/// </summary>
internal sealed class UnsupportedPipelineException(string cause)
    : Exception($"ingest-proxy cannot run this pipeline: {cause}")
{
    public IngestException ToIngestException() => IngestException.IllegalArgument(Message);
}
