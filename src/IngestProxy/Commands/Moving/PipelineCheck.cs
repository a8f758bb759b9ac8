using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>Says of a pipeline what is wrong with it, and where each of its steps will run.</summary>
/// <param name="cluster">The cluster that holds the pipelines.</param>
/// <param name="indices">The pipelines of each index.</param>
/// <param name="report">Receives the findings.</param>
internal sealed class PipelineCheck(
    ClusterAccess cluster,
    Dictionary<string, IndexPipelines> indices,
    CheckReport report
)
{
    private const int MostIndicesNamed = 3;
    private const int WidestColumn = 32;
    private const string Adopt = "run \"ingest-proxy pipelines adopt\"";

    private readonly StepCompiler _compiler = new(cluster.Settings.Pipelines);
    private readonly Planner _planner = new(cluster.View());

    public async Task CheckAsync(ClusterPipeline held)
    {
        var pipeline = held.Stored;
        var (_, part, steps) = await _planner.PlanAsync(pipeline);
        report.Heading($"Pipeline {held.Id}: {StateOf(pipeline, part)}");
        if (FindProblem(pipeline, part) is { } problem)
        {
            report.Fail(problem);
            return;
        }

        // A cluster may have hundreds of pipelines that do not concern the proxy.
        if (part != ProxyPart.Nothing || held.IsNamed)
        {
            PrintSteps([.. new StepPlaces(_compiler, steps).Of(pipeline, part)]);
        }
        else
        {
            report.Line($"{Plural.Of(pipeline.Original.Steps.Count, "step")}; to list them, name this pipeline's id");
        }

        if (pipeline.HasGuard && held.Bypass is { } bypass)
        {
            report.Ok(bypass);
        }

        await WarnOfTailInProxyAsync(pipeline, part, steps);
        if (steps.AnyIn(pipeline.Original))
        {
            CheckExtractionSteps(held, part, steps);
        }
    }

    private static string StateOf(StoredPipeline pipeline, ProxyPart part)
    {
        if (part == ProxyPart.Nothing)
        {
            return "runs in the cluster";
        }

        return pipeline.HasGuard ? "in the stored form" : "not adopted";
    }

    private string? FindProblem(StoredPipeline pipeline, ProxyPart part) =>
        pipeline.Fault ?? (part == ProxyPart.Nothing ? null : _compiler.Compile(pipeline).FindProblem());

    private async Task WarnOfTailInProxyAsync(StoredPipeline pipeline, ProxyPart part, ExtractionSteps steps)
    {
        if (part == ProxyPart.Whole)
        {
            var headLength = HeadSplitter.HeadLength(pipeline.Original, steps, steps.IsExtractionStep);
            if (headLength < pipeline.Original.Steps.Count)
            {
                report.Warn($"every step goes through the proxy; {Adopt} to leave the last steps to the cluster");
            }
        }
        else if (pipeline.Tail.Count > 0)
        {
            var affected = await IndicesWhoseFinalNeedsTheProxyAsync(pipeline.Id);
            if (affected.Count > 0)
            {
                report.Warn(
                    $"for writes to {Name(affected)}, every step goes through the proxy, "
                        + "because the final pipeline there has an extraction step"
                );
            }
        }
    }

    private void CheckExtractionSteps(ClusterPipeline held, ProxyPart part, ExtractionSteps steps)
    {
        var pipeline = held.Stored;
        if (part == ProxyPart.Nothing)
        {
            report.Warn(
                "the cluster parses this pipeline's files itself, because the proxy does not support "
                    + $"the field_access_pattern {pipeline.AccessPattern}"
            );
        }
        else if (part == ProxyPart.Whole && IndicesWhere(index => index.Final == held.Id) is { Count: > 0 } final)
        {
            report.Warn(
                $"this is the final pipeline of {Name(final)}, which the cluster always runs itself, "
                    + $"so its files reach the cluster; {Adopt}"
            );
        }

        var rules = cluster.Settings.Rules.Describe(held.Id).ToList();
        foreach (var rule in rules)
        {
            report.Ok(rule);
        }

        if (held.ClusterReadsFiles && part != ProxyPart.Nothing)
        {
            ListFallbackCases(pipeline, hasRules: rules.Count > 0);
        }

        var calls = pipeline
            .Original.Steps.Concat(pipeline.Original.OnFailure)
            .SelectMany(steps.ReachableSteps)
            .Where(step => step["ignore_missing_pipeline"] is null && steps.CalledBy(step) is null);
        foreach (var id in calls.Select(ExtractionSteps.CalledId).OfType<string>().Distinct())
        {
            report.Warn($"this pipeline calls the pipeline {id}, which does not exist");
        }
    }

    private void ListFallbackCases(StoredPipeline pipeline, bool hasRules)
    {
        var remedy = cluster.Settings.Pipelines.ClusterFallback
            ? $"set Pipelines:ClusterFallback=false and {Adopt}"
            : Adopt;
        report.Line($"in these cases the cluster parses the file itself (fallback); to prevent that, {remedy}");
        report.Line("  a write that bypasses the proxy, _reindex, _update_by_query, and a scripted update");
        report.Line("  a write that a pipeline in the cluster redirects to an index that uses this pipeline");
        report.Line("  a bulk whose action lines the proxy cannot read");
        report.Line(
            "  a write within five seconds after its index got this pipeline by a request that bypassed the proxy"
        );
        if (cluster.Settings.Credentials.Authorization is null && !cluster.Settings.Aws.Signs)
        {
            report.Line(
                "  a write by a caller who may not read pipelines or settings, since no Upstream credentials are set"
            );
        }

        var keepsFile = pipeline
            .Original.Flatten()
            .Any(step => step.Type == ExtractionProcessors.Attachment && step["remove_binary"] != BoolValue.True);
        if (keepsFile)
        {
            report.Line(
                "  a single _update of other fields, if the document still holds its file; remove_binary prevents that"
            );
        }

        if (hasRules)
        {
            report.Warn($"rules do not apply to a file that the cluster parses itself; {remedy}");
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
