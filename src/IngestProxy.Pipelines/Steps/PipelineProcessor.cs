using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary><c>pipeline</c>: runs another stored pipeline, all of it.</summary>
internal sealed class PipelineProcessor(ProcessorConfig config, StepCompiler compiler) : IProcessor
{
    private readonly Template _name = new(config.RequiredString("name"));
    private readonly bool _ignoreMissing = config.Flag("ignore_missing_pipeline");

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var name = _name.Render(document);
        switch (await FindAsync(name, context))
        {
            case null when _ignoreMissing:
                return;
            case null:
                var reason = $"Pipeline processor configured for non-existent pipeline [{name}]";
                throw context.Cluster.IsOpenSearch
                    ? IngestException.IllegalState(reason)
                    : IngestException.IllegalArgument(reason);
            case { HasGuard: false, AccessPattern: not null }:
                throw new NotNativeException();
            case { Original.Steps.Count: 0 }:
                // Elasticsearch does not enter an empty pipeline, so this call does not undo a terminate as others do.
                return;
            case var pipeline:
                await compiler.Compile(pipeline).RunWholeAsync(document, context);
                return;
        }
    }

    private static Task<StoredPipeline?> FindAsync(string name, IngestContext context)
    {
        using (DocumentBudget.StopMeasuring())
        {
            return context.Cluster.FindPipelineAsync(name);
        }
    }
}
