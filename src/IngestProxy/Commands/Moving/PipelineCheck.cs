using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>Says of a pipeline what is wrong with it, and where each of its steps will run.</summary>
/// <param name="cluster">Holds it.</param>
/// <param name="indices">The pipelines of each index.</param>
/// <param name="report">Takes what is found.</param>
internal sealed class PipelineCheck(
    ClusterAccess cluster,
    Dictionary<string, IndexPipelines> indices,
    CheckReport report
)
{
    private const int MostIndicesNamed = 3,
        WidestColumn = 32;
    private const string Adopt = "run \"ingest-proxy pipelines adopt\"";

    private readonly StepCompiler _compiler = new(cluster.Settings.Pipelines);
    private readonly Planner _planner = new(cluster.View());

    public async Task CheckAsync(ClusterPipeline held)
    {
        var pipeline = held.Stored;
        var (_, part, steps) = await _planner.PlanAsync(pipeline);
        report.Heading(
            $"Pipeline {held.Id}: "
                + (part, pipeline.HasGuard) switch
                {
                    (ProxyPart.Nothing, _) => "runs in the cluster",
                    (_, true) => "in the stored form",
                    _ => "not adopted",
                }
        );
        if (
            (pipeline.Fault ?? (part == ProxyPart.Nothing ? null : _compiler.Compile(pipeline).FindProblem())) is
            { } problem
        )
        {
            report.Fail(problem);
            return;
        }

        // A cluster may have hundreds that are no concern of the proxy's.
        if (part != ProxyPart.Nothing || held.IsNamed)
        {
            PrintSteps([.. new StepPlaces(_compiler, steps).Of(pipeline, part)]);
        }
        else
        {
            report.Line($"{Plural.Of(pipeline.Original.Steps.Count, "step")}; give its id to list them");
        }

        if (pipeline.HasGuard && held.Bypass is { } bypass)
        {
            report.Ok(bypass);
        }

        if (
            part == ProxyPart.Whole
            && HeadSplitter.HeadLength(pipeline.Original, steps, steps.IsExtractionStep) < pipeline.Original.Steps.Count
        )
        {
            report.Warn($"all of it runs through the proxy; {Adopt} to give the cluster its tail");
        }

        if (
            part != ProxyPart.Whole
            && pipeline.Tail.Count > 0
            && await IndicesWhoseFinalNeedsTheProxyAsync(held.Id) is { Count: > 0 } beforeFinal
        )
        {
            report.Warn(
                $"all of it runs through the proxy for {Name(beforeFinal)}, whose final pipeline has an extraction step"
            );
        }

        if (steps.AnyIn(pipeline.Original))
        {
            CheckLocalSteps(held, part, steps);
        }
    }

    private void CheckLocalSteps(ClusterPipeline held, ProxyPart part, ExtractionSteps steps)
    {
        var pipeline = held.Stored;
        if (part == ProxyPart.Nothing)
        {
            report.Warn(
                "the cluster reads its files, since the proxy does not know the "
                    + $"field_access_pattern {pipeline.AccessPattern}"
            );
        }
        else if (part == ProxyPart.Whole && IndicesWhere(index => index.Final == held.Id) is { Count: > 0 } final)
        {
            report.Warn(
                $"as the final pipeline of {Name(final)} it cannot be skipped, "
                    + $"and so meets files in the cluster; {Adopt}"
            );
        }

        var rules = cluster.Settings.Rules.Describe(held.Id).ToList();
        foreach (var rule in rules)
        {
            report.Ok(rule);
        }

        if (held.ClusterReadsFiles && part != ProxyPart.Nothing)
        {
            NameWaysToTheNode(pipeline, hasRules: rules.Count > 0);
        }

        var calls = pipeline
            .Original.Steps.Concat(pipeline.Original.OnFailure)
            .SelectMany(steps.Reach)
            .Where(step => step["ignore_missing_pipeline"] is null && steps.CalledBy(step) is null);
        foreach (var id in calls.Select(ExtractionSteps.CalledId).OfType<string>().Distinct())
        {
            report.Warn($"it calls the pipeline {id}, which does not exist");
        }
    }

    private void NameWaysToTheNode(StoredPipeline pipeline, bool hasRules)
    {
        var remedy = cluster.Settings.Pipelines.ClusterFallback
            ? $"set Pipelines:ClusterFallback=false and {Adopt}"
            : Adopt;
        report.Line($"a node still parses the file itself in these cases; to end that, {remedy}");
        report.Line("  a write that bypasses the proxy, _reindex, _update_by_query, and a scripted update");
        report.Line("  a write that a pipeline in the cluster moves to this one's index");
        report.Line(
            "  a bulk whose action lines the proxy cannot read, "
                + "and a plain write within five seconds of a change past the proxy"
        );
        if (cluster.Settings.Credentials.Authorization is null && !cluster.Settings.Aws.Signs)
        {
            report.Line(
                "  a write by a key that may not read pipelines or settings, since no Upstream credentials are set"
            );
        }

        var keepsFile = pipeline
            .Original.Flatten()
            .Any(step => step.Type == OwnProcessors.Attachment && step["remove_binary"] != BoolValue.True);
        if (keepsFile)
        {
            report.Line(
                "  a single _update of other fields, if the document still holds its file; remove_binary ends that"
            );
        }

        if (hasRules)
        {
            report.Warn($"a file that the cluster reads itself meets no rule; {remedy}");
        }
    }

    private void PrintSteps(List<StepPlace> places)
    {
        static string NameOf(StepDefinition step) =>
            SafeText.Line(step.Type + ((ExtractionSteps.CalledId(step) ?? step.Tag) is { } label ? $" [{label}]" : ""));

        int WidthOf(Func<StepPlace, string> column) =>
            Math.Min(WidestColumn, places.Max(place => column(place).Length));
        if (places.Count == 0)
        {
            return;
        }

        var paths = WidthOf(place => place.Path);
        var names = WidthOf(place => NameOf(place.Step));
        foreach (var (path, step, place, reason) in places)
        {
            report.Line(
                $"{path.PadRight(paths)}  {NameOf(step).PadRight(names)}  "
                    + $"{place.ToString().ToLowerInvariant(), -9}  {reason}"
            );
        }
    }

    private async Task<List<string>> IndicesWhoseFinalNeedsTheProxyAsync(string defaultId)
    {
        List<string> found = [];
        foreach (var name in IndicesWhere(index => index.Default == defaultId && index.Final is not null))
        {
            var plan = await _planner.PlanAsync(new Destination(name, Pipeline: null));
            if (!plan.CanLeaveFirstTail)
            {
                found.Add(name);
            }
        }

        return found;
    }

    private List<string> IndicesWhere(Func<IndexPipelines, bool> holds) =>
        [.. indices.Where(index => holds(index.Value)).Select(index => index.Key).Order(StringComparer.Ordinal)];

    private static string Name(List<string> names) =>
        string.Join(", ", names.Take(MostIndicesNamed))
        + (names.Count > MostIndicesNamed ? $" and {names.Count - MostIndicesNamed} more" : "");
}
