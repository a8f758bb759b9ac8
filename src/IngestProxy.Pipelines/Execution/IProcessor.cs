using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// What one step does to one document. A processor checks its options when it is made, and serves many documents at
/// once.
/// </summary>
internal interface IProcessor
{
    /// <exception cref="IngestException">The document is at fault.</exception>
    ValueTask RunAsync(IngestDocument document, IngestContext context);
}
