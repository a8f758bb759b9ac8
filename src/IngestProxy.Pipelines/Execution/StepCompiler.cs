using System.Runtime.CompilerServices;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Processors;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Execution;

/// <summary>Turns definitions into steps that can run.</summary>
internal sealed class StepCompiler(PipelineOptions options)
{
    private readonly ConditionalWeakTable<StoredPipeline, CompiledPipeline> _compiled = [];

    public PipelineOptions Options { get; } = options;

    /// <summary>The same result for as long as the same pipeline is in use.</summary>
    public CompiledPipeline Compile(StoredPipeline pipeline) => _compiled.GetValue(pipeline, stored => new CompiledPipeline(stored, this));

    public StepList Compile(IEnumerable<StepDefinition> definitions) => new([.. definitions.Select(Compile)]);

    /// <exception cref="IngestException">An option is wrong.</exception>
    /// <exception cref="UnsupportedPipelineException">The step is beyond the proxy's own code.</exception>
    public Step Compile(StepDefinition definition)
    {
        var create = ProcessorCatalog.Find(definition.Type) ?? throw Unsupported($"it has no [{definition.Type}] processor");
        var config = new ProcessorConfig(definition);
        if (config.Optional("if") is not null) throw Unsupported($"it cannot evaluate the [if] of the [{definition.Type}] step");

        var tag = config.OptionalString("tag");
        config.OptionalString("description");
        var ignoreFailure = config.Flag("ignore_failure");
        var handler = config.OptionalList(StepDefinition.OnFailureKey);
        if (handler is not null && (handler.Count == 0 || !StepDefinition.IsList(handler)))
        {
            throw config.Error(StepDefinition.OnFailureKey, handler.Count == 0 ? "processors list cannot be empty" : "must be a list of processors");
        }

        try
        {
            var processor = create(config, this);
            config.ThrowIfAnyUnread();
            return new Step(definition.Type, tag, processor, ignoreFailure, handler is null ? null : Compile(definition.OnFailure));
        }
        catch (NotNativeException)
        {
            throw Unsupported($"it cannot evaluate a template or an option of the [{definition.Type}] step");
        }
    }

    private static UnsupportedPipelineException Unsupported(string cause) => new(
        $"{cause}. Every step up to the last [attachment] or [xml], or the removal of its field, runs in the proxy; later steps run in the cluster");
}
