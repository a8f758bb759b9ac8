using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>drop</c>: the document is not indexed, and that is no error.</summary>
internal sealed class DropProcessor : IProcessor
{
    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        document.Flow = Flow.Dropped;
        return default;
    }
}
