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

    /// <summary>The same result for as long as the same pipeline is in use.</summary>
    public CompiledPipeline Compile(StoredPipeline pipeline) =>
        _compiled.GetValue(pipeline, stored => new CompiledPipeline(stored, this));

    /// <exception cref="IngestException">
    /// An option is wrong, of a step that the cluster will not get to check.
    /// </exception>
    public StepList Compile(IEnumerable<StepDefinition> definitions, bool isHandler = false)
    {
        // Neighbours that both need the cluster go there in one call.
        List<IStep> steps = [];
        List<(StepDefinition Definition, Step Step)> run = [];
        foreach (var definition in definitions)
        {
            var step = Compile(definition, out var isNative);
            if (IsDelegated(definition, isNative))
            {
                run.Add((definition, step));

                // The cluster gets a run as a pipeline's own steps, so it would stop where a handler goes on.
                if (isHandler && definition.MayEndPipeline)
                {
                    EndRun();
                }

                continue;
            }

            EndRun();
            steps.Add(step);
        }

        EndRun();
        return new StepList(steps, isHandler);

        void EndRun()
        {
            if (run.Count > 0)
            {
                steps.Add(new DelegatedRun([.. run], isHandler));
            }

            run.Clear();
        }
    }

    /// <param name="definition">The step.</param>
    /// <param name="isNative">Whether it can do without the cluster, its handler aside.</param>
    public Step Compile(StepDefinition definition, out bool isNative)
    {
        var processor = CreateProcessor(definition);
        isNative =
            processor is not null && (definition["if"] is not { } condition || new Condition(condition).IsNative);
        var handler = definition.OnFailure.Count == 0 ? null : Compile(definition.OnFailure, isHandler: true);
        return new Step(definition, processor, handler);
    }

    /// <summary>Whether the cluster gets the step whole, with its condition and its handler.</summary>
    public static bool IsDelegated(StepDefinition definition, bool isNative) => !isNative && !MustStay(definition);

    // Whether the step is or holds one that the cluster may be unable to run.
    private static bool MustStay(StepDefinition definition) =>
        StandIns.NeedsElasticsearch(definition)
        || definition.Flatten().Any(step => OwnProcessors.Includes(step) || step.Type == "pipeline");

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
        catch (IngestException) when (!MustStay(definition.Bare()))
        {
            // Either the cluster knows the option, or it refuses the pipeline in its own words.
            return null;
        }
    }
}
