using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>fail</c>: fails the document with a message of the pipeline's own.</summary>
internal sealed class FailProcessor(ProcessorConfig config) : IProcessor
{
    private readonly Template _message = new(config.RequiredString("message"));

    public ValueTask RunAsync(IngestDocument document, IngestContext context) =>
        throw new IngestException("fail_processor_exception", _message.Render(document)) { Status = 500 };
}
