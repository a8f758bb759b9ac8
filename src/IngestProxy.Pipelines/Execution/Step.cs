using IngestProxy.Pipelines.Documents;

namespace IngestProxy.Pipelines.Execution;

/// <summary>A processor with what every step may have around it: a tag, <c>ignore_failure</c> and <c>on_failure</c>.</summary>
internal sealed class Step(string type, string? tag, IProcessor processor, bool ignoreFailure, StepList? onFailure)
{
    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        try
        {
            await processor.RunAsync(document, context);
        }
        catch (IngestException) when (ignoreFailure)
        {
        }
        catch (IngestException failure) when (onFailure is not null)
        {
            Blame(failure, document);
            await onFailure.HandleAsync(failure, document, context);
        }
        catch (NotNativeException)
        {
            throw new UnsupportedPipelineException($"the [{type}] step puts a map or a list into a template");
        }
    }

    /// <summary>Names this step as the origin of a failure, unless one inside it has been named.</summary>
    public void Blame(IngestException failure, IngestDocument document) => failure.Step ??= new FailedStep(type, tag, document.Pipeline);
}
