using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Execution;

/// <summary>A stored pipeline's steps, each part compiled when it is first needed.</summary>
internal sealed class CompiledPipeline(StoredPipeline stored, StepCompiler compiler)
{
    private readonly Lazy<StepList> _head = new(() => compiler.Compile(stored.Original.Steps.Take(stored.Split?.HeadLength ?? 0)));
    private readonly Lazy<StepList> _handler = new(() => compiler.Compile(stored.Original.OnFailure));

    /// <summary>Compiles now what a document may need, so that a fault shows when the pipeline is stored.</summary>
    public void Check()
    {
        if (stored.Fault is { } fault) throw new UnsupportedPipelineException(fault);
        if (stored.Original.Body["field_access_pattern"]?.AsText() is not (null or "classic") and var pattern)
        {
            throw new UnsupportedPipelineException($"it reads field names only by the [classic] field_access_pattern, not by [{pattern}]");
        }

        _ = (_head.Value, _handler.Value);
    }

    /// <returns>Whether the tail is still to run. It is not once the pipeline's own handler has taken over.</returns>
    public async ValueTask<bool> RunHeadAsync(IngestDocument document, IngestContext context)
    {
        Check();
        document.Ingest[IngestDocument.PipelineKey] = stored.Id;
        try
        {
            await _head.Value.RunAsync(document, context);
            return true;
        }
        catch (IngestException failure) when (stored.Original.OnFailure.Count > 0)
        {
            await _handler.Value.HandleAsync(failure, document, context);
            return false;
        }
    }
}
