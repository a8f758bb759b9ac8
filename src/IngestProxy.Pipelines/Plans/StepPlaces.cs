using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Where a step runs.</summary>
internal enum Place
{
    Proxy,

    /// <summary>The cluster runs the step through <c>_simulate</c>, before the document is forwarded.</summary>
    Delegated,
    Cluster,
}

/// <summary>Where a step runs, and why.</summary>
/// <param name="Path">The step's position, such as <c>2</c>, or <c>2.on_failure.1</c> for a step within step 2.</param>
/// <param name="Step">The step.</param>
/// <param name="Place">Where the step runs.</param>
/// <param name="Reason">Why it runs there, in words for an operator.</param>
internal sealed record StepPlace(string Path, StepDefinition Step, Place Place, string Reason);

/// <summary>Explains where each step of a pipeline that compiles will run.</summary>
/// <param name="compiler">Knows which steps are native.</param>
/// <param name="steps">Knows the pipelines that the explained pipeline calls.</param>
internal sealed class StepPlaces(StepCompiler compiler, ExtractionSteps steps)
{
    private const string Handler = StepDefinition.OnFailureKey;

    // A pipeline that is called twice, or calls itself, is spelled out once.
    private readonly HashSet<PipelineDefinition> _shown = [];

    /// <summary>
    /// Every step at any depth, in written order, for a write that names the pipeline or has it as its default.
    /// </summary>
    public IEnumerable<StepPlace> Of(StoredPipeline pipeline, ProxyPart part)
    {
        var original = pipeline.Original;
        var headLength = part switch
        {
            ProxyPart.Nothing => 0,
            ProxyPart.Head => pipeline.Head.Count,
            _ => original.Steps.Count,
        };
        var reasons = HeadSplitter.Reasons(original, steps, steps.IsExtractionStep);
        var tailReason =
            part == ProxyPart.Head
                ? "it comes after the steps that need the proxy"
                : "the proxy leaves this pipeline alone";
        var handlerReason =
            headLength < original.Steps.Count
                ? "if a step fails in the proxy; if one fails in the cluster, it runs there"
                : "if a step fails";
        return original.Steps.SelectMany(PlacesOfStep).Concat(original.OnFailure.SelectMany(PlacesOfHandlerStep));

        IEnumerable<StepPlace> PlacesOfStep(StepDefinition step, int at)
        {
            var path = $"{at + 1}";
            return at < headLength
                ? PlacesInHead(path, step, WhyInHead(reasons, at, headLength, part))
                : PlacesOutsideProxy(path, step, Place.Cluster, tailReason);
        }

        IEnumerable<StepPlace> PlacesOfHandlerStep(StepDefinition step, int at)
        {
            var path = $"{Handler}.{at + 1}";
            return part == ProxyPart.Nothing
                ? PlacesOutsideProxy(path, step, Place.Cluster, tailReason)
                : PlacesInHead(path, step, handlerReason);
        }
    }

    private static string WhyInHead(HeadReason[] reasons, int at, int headLength, ProxyPart part)
    {
        var nextWithReason = Array.FindIndex(reasons, at, reason => reason != HeadReason.None);
        var precedesNeededStep = nextWithReason >= 0 && nextWithReason < headLength;
        return reasons[at] switch
        {
            HeadReason.IsExtractionStep => "it holds or calls an extraction step",
            HeadReason.RemovesTheFile => "it removes the file, which is then never sent",
            HeadReason.ReadsIngestValue => "it reads an _ingest value that was set in the proxy",
            HeadReason.Handler => "the pipeline's on_failure runs in the proxy, and must catch its failure",
            _ when precedesNeededStep => $"it comes before step {nextWithReason + 1}",
            _ when part == ProxyPart.Whole => "the pipeline is not adopted yet",
            _ => "it needed the proxy when the pipeline was stored",
        };
    }

    private IEnumerable<StepPlace> PlacesInHead(string path, StepDefinition step, string reason)
    {
        compiler.Compile(step, out var isNative);
        compiler.Compile(step.With("if", null), out var hasProcessor);
        if (step.Type == "pipeline" && step["name"] is not null && ExtractionSteps.CalledId(step) is null)
        {
            reason = "what it calls depends on the document";
        }
        else if (ExtractionProcessors.Includes(step))
        {
            reason = "it is an extraction step";
        }
        else if (!hasProcessor)
        {
            reason += ProcessorCatalog.Find(step.Type) is null
                ? $"; the proxy has no {step.Type} processor"
                : "; one of its options, templates, patterns or inner steps needs the cluster";
        }

        if (hasProcessor && step["if"] is { } condition && new Condition(condition).NeedsCluster)
        {
            reason += "; its condition needs the cluster";
        }

        if (StepCompiler.IsDelegated(step, isNative))
        {
            return PlacesOutsideProxy(path, step, Place.Delegated, reason);
        }

        var placeOfStep = new StepPlace(path, step, hasProcessor ? Place.Proxy : Place.Delegated, reason);
        return NestedSteps(path, step)
            .Concat(CalledSteps(path, step))
            .SelectMany(inner => PlacesInHead(inner.Path, inner.Step, $"it is part of step {path}"))
            .Prepend(placeOfStep);
    }

    private static IEnumerable<StepPlace> PlacesOutsideProxy(
        string path,
        StepDefinition step,
        Place place,
        string reason
    ) =>
        NestedSteps(path, step)
            .SelectMany(inner => PlacesOutsideProxy(inner.Path, inner.Step, place, $"it is part of step {path}"))
            .Prepend(new StepPlace(path, step, place, reason));

    private static IEnumerable<(string Path, StepDefinition Step)> NestedSteps(string path, StepDefinition step) =>
        Numbered(path, step.LoopSteps).Concat(Numbered($"{path}.{Handler}", step.OnFailure));

    private IEnumerable<(string Path, StepDefinition Step)> CalledSteps(string path, StepDefinition step) =>
        steps.CalledBy(step) is { } called && _shown.Add(called)
            ? Numbered(path, called.Steps).Concat(Numbered($"{path}.pipeline.{Handler}", called.OnFailure))
            : [];

    private static IEnumerable<(string Path, StepDefinition Step)> Numbered(
        string path,
        IEnumerable<StepDefinition> list
    ) => list.Select((step, at) => ($"{path}.{at + 1}", step));
}
