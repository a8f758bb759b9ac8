using System.Runtime.CompilerServices;
using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>
/// Turns definitions into steps that can run: with the proxy's own code where it is sure, and else in the cluster.
/// </summary>
internal sealed class StepCompiler(PipelineOptions options)
{
    private readonly ConditionalWeakTable<StoredPipeline, CompiledPipeline> _compiled = [];

    public PipelineOptions Options { get; } = options;

    /// <summary>Compiles a pipeline, and keeps the result for as long as that pipeline object is in use.</summary>
    public CompiledPipeline Compile(StoredPipeline pipeline) =>
        _compiled.GetValue(pipeline, stored => new CompiledPipeline(stored, this));

    /// <exception cref="IngestException">
    /// A step that the cluster will not get to check has a wrong option.
    /// </exception>
    public StepList Compile(IEnumerable<StepDefinition> definitions, bool isHandler = false)
    {
        // Neighbours that both need the cluster go there in one call.
        List<IStep> steps = [];
        List<(StepDefinition Definition, Step Step)> delegated = [];
        foreach (var definition in definitions)
        {
            var step = Compile(definition, out var isNative);
            if (IsDelegated(definition, isNative))
            {
                delegated.Add((definition, step));

                // The cluster gets these steps as a pipeline's main steps, so it would stop where a handler goes on.
                if (isHandler && definition.MayEndPipeline)
                {
                    FlushDelegated();
                }

                continue;
            }

            FlushDelegated();
            steps.Add(step);
        }

        FlushDelegated();
        return new StepList(steps, isHandler);

        void FlushDelegated()
        {
            if (delegated.Count > 0)
            {
                steps.Add(new DelegatedRun([.. delegated], isHandler));
            }

            delegated.Clear();
        }
    }

    /// <param name="definition">The step.</param>
    /// <param name="isNative">
    /// Whether the step and its condition run without the cluster. Its handler does not count.
    /// </param>
    public Step Compile(StepDefinition definition, out bool isNative)
    {
        var processor = CreateProcessor(definition);
        isNative = processor is not null && HasNativeCondition(definition);
        var handler = definition.OnFailure.Count == 0 ? null : Compile(definition.OnFailure, isHandler: true);
        return new Step(definition, processor, handler);
    }

    /// <summary>Whether the cluster gets the step whole, with its condition and its handler.</summary>
    public static bool IsDelegated(StepDefinition definition, bool isNative) =>
        !isNative && !MustStayInProxy(definition);

    private static bool HasNativeCondition(StepDefinition definition) =>
        definition["if"] is not { } condition || new Condition(condition).IsNative;

    // Whether the step is or holds one that the cluster may be unable to run.
    private static bool MustStayInProxy(StepDefinition definition) =>
        StandIns.NeedsElasticsearch(definition)
        || definition.Flatten().Any(step => ExtractionProcessors.Includes(step) || step.Type == "pipeline");

    private IProcessor? CreateProcessor(StepDefinition definition)
    {
        try
        {
            // A script may be a bare string, so it has no ProcessorConfig.
            if (RemovalScript.Parse(definition) is { } removals)
            {
                return new RemovalScriptProcessor(removals);
            }

            if (ProcessorCatalog.Find(definition.Type) is not { } create)
            {
                return null;
            }

            var config = new ProcessorConfig(definition);
            config.ReadCommonOptions();
            var processor = create(config, this);
            config.ThrowIfAnyUnread();
            return processor;
        }
        catch (NotNativeException)
        {
            return null;
        }
        catch (IngestException) when (!MustStayInProxy(definition.WithoutCommonOptions()))
        {
            // Either the cluster knows the option, or it refuses the pipeline in its own words.
            return null;
        }
    }
}
