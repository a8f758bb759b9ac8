using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Why a step must be in the head, and with it all the steps before it.</summary>
internal enum HeadReason
{
    None,
    IsExtractionStep,
    RemovesTheFile,
    ReadsIngestValue,

    /// <summary>The pipeline's handler runs in the proxy, and must see the failures of every step.</summary>
    Handler,
}

/// <summary>
/// Decides how many of a pipeline's steps form the head, which runs in the proxy. The rest is the cluster's tail.
/// </summary>
internal static partial class HeadSplitter
{
    /// <summary>Returns the number of steps in the head.</summary>
    /// <param name="pipeline">The original definition.</param>
    /// <param name="steps">Knows the pipelines that <paramref name="pipeline"/> calls.</param>
    /// <param name="mustRunInProxy">Whether a step must run in the proxy.</param>
    public static int HeadLength(
        PipelineDefinition pipeline,
        ExtractionSteps steps,
        Func<StepDefinition, bool> mustRunInProxy
    ) => Array.FindLastIndex(Reasons(pipeline, steps, mustRunInProxy), reason => reason != HeadReason.None) + 1;

    /// <summary>
    /// Returns a reason for each step. The head ends with the last step whose reason is not <c>None</c>.
    /// </summary>
    public static HeadReason[] Reasons(
        PipelineDefinition pipeline,
        ExtractionSteps steps,
        Func<StepDefinition, bool> mustRunInProxy
    )
    {
        var reasons = new HeadReason[pipeline.Steps.Count];
        var headLength = 0;
        // What the head has used so far: the fields that its extraction steps read, and the _ingest keys that it
        // mentions.
        List<string> filePaths = [];
        HashSet<string> headIngestKeys = [];
        for (var at = 0; at < pipeline.Steps.Count; at++)
        {
            reasons[at] = ReasonFor(pipeline.Steps[at]);
            if (reasons[at] == HeadReason.None)
            {
                continue;
            }

            // The head now reaches through this step, so the steps since its former end join it too.
            for (; headLength <= at; headLength++)
            {
                var reached = steps.ReachableSteps(pipeline.Steps[headLength]).ToList();
                filePaths.AddRange(FilePathsOf(pipeline.Steps[headLength], reached));
                headIngestKeys.UnionWith(reached.SelectMany(IngestKeysIn).Where(key => !IsSetByCluster(key)));
            }
        }

        var handlerNeedsProxy =
            pipeline.OnFailure.Any(mustRunInProxy)
            || ReadsAny(pipeline.OnFailure.SelectMany(steps.ReachableSteps), headIngestKeys);
        if (handlerNeedsProxy)
        {
            reasons.AsSpan(headLength).Fill(HeadReason.Handler);
        }

        return reasons;

        HeadReason ReasonFor(StepDefinition step)
        {
            if (mustRunInProxy(step))
            {
                return HeadReason.IsExtractionStep;
            }

            if (RemovesAny(step, filePaths))
            {
                return HeadReason.RemovesTheFile;
            }

            return ReadsAny(steps.ReachableSteps(step), headIngestKeys) ? HeadReason.ReadsIngestValue : HeadReason.None;
        }
    }

    // The fields that are read by the extraction steps in a step, or in the pipelines that the step calls.
    private static IEnumerable<string> FilePathsOf(StepDefinition step, List<StepDefinition> reached)
    {
        var nested = WithLoops(step, StepPaths.LoopValue);
        var withCalled = nested.Concat(reached.Select(inner => new StepInLoop(inner, StepPaths.LoopValue)));
        return withCalled
            .Where(inner => ExtractionProcessors.Includes(inner.Step))
            .SelectMany(inner => PathsIn(inner.Step["field"], inner.ItemPath));
    }

    // If a step that removes a file ran in the cluster, the file would be sent there only to be thrown away.
    private static bool RemovesAny(StepDefinition step, List<string> filePaths) =>
        WithLoops(step, StepPaths.LoopValue)
            .Any(inner => filePaths.Exists(filePath => Removes(inner.Step, inner.ItemPath, filePath)));

    private static bool Removes(StepDefinition step, string itemPath, string filePath)
    {
        if (RemovalScript.Parse(step) is { } removals)
        {
            // In a script, a dot within a name is part of the key, and no path leads to such a key.
            return removals
                .Where(keys => !keys.Any(key => key.Contains('.')))
                .Any(keys => CoversFile(string.Join('.', keys)));
        }

        if (step.Type != "remove")
        {
            return false;
        }

        var kept = step["keep"] ?? step["exclude_field"];
        return kept is null
            ? PathsIn(step["field"], itemPath).Any(CoversFile)
            : !PathsIn(kept, itemPath).Any(CoversFile);

        bool CoversFile(string path) => StepPaths.IsAtOrBelow(filePath, path);
    }

    // Values below _ingest do not travel with a document. A mention without a key may read any of them.
    private static bool ReadsAny(IEnumerable<StepDefinition> steps, HashSet<string> headIngestKeys) =>
        headIngestKeys.Count > 0
        && steps.SelectMany(IngestKeysIn).Any(key => key.Length == 0 || headIngestKeys.Contains(key));

    private static bool IsSetByCluster(string key) =>
        key is "" or "_value" or "_key" or IngestDocument.TimestampKey or IngestDocument.PipelineKey
        || key.StartsWith("on_failure_", StringComparison.Ordinal);

    private static IEnumerable<string> IngestKeysIn(StepDefinition step) =>
        step
            .Body.Strings()
            .SelectMany(text => IngestMention().Matches(text))
            .Select(mention => mention.Groups[1].Value);

    // Lists the step and the steps nested in it, each with the path that _ingest._value stands for in it.
    private static IEnumerable<StepInLoop> WithLoops(StepDefinition step, string itemPath)
    {
        var looped = step.LoopSteps.SelectMany(inner =>
            WithLoops(inner, PathsIn(step["field"], itemPath).FirstOrDefault() + ".*")
        );
        var handlers = step.OnFailure.SelectMany(inner => WithLoops(inner, itemPath));
        return looped.Concat(handlers).Prepend(new StepInLoop(step, itemPath));
    }

    private static IEnumerable<string> PathsIn(Value? option, string itemPath) =>
        (option?.Strings() ?? []).Select(path => Resolve(path, itemPath));

    private static string Resolve(string path, string itemPath)
    {
        if (StepPaths.IsAtOrBelow(path, StepPaths.LoopValue))
        {
            return itemPath + path[StepPaths.LoopValue.Length..];
        }

        return StepPaths.IsAtOrBelow(path, "_source") ? path["_source".Length..].TrimStart('.') : path;
    }

    [GeneratedRegex(@"(?<!\w)_ingest(?!\w)(?:\.([^.\s{}]*))?")]
    private static partial Regex IngestMention();
}
