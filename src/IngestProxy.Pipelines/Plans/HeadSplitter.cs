using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Why a step must be in the head, and with it all that come before.</summary>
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
    private const string LoopValue = "_ingest._value";

    /// <param name="pipeline">The original definition.</param>
    /// <param name="steps">Knows the pipelines that it calls.</param>
    /// <param name="mustRunInProxy">Whether a step must run in the proxy.</param>
    public static int HeadLength(
        PipelineDefinition pipeline,
        ExtractionSteps steps,
        Func<StepDefinition, bool> mustRunInProxy
    ) => Array.FindLastIndex(Reasons(pipeline, steps, mustRunInProxy), reason => reason != HeadReason.None) + 1;

    /// <summary>One for each step. The head ends with the last that has a reason.</summary>
    public static HeadReason[] Reasons(
        PipelineDefinition pipeline,
        ExtractionSteps steps,
        Func<StepDefinition, bool> mustRunInProxy
    )
    {
        var reasons = new HeadReason[pipeline.Steps.Count];
        var length = 0;
        List<string> files = [];
        HashSet<string> scratch = [];
        for (var at = 0; at < pipeline.Steps.Count; at++)
        {
            var step = pipeline.Steps[at];
            reasons[at] =
                mustRunInProxy(step) ? HeadReason.IsExtractionStep
                : RemovesAny(step, files) ? HeadReason.RemovesTheFile
                : ReadsAny(steps.Reach(step), scratch) ? HeadReason.ReadsIngestValue
                : HeadReason.None;
            if (reasons[at] == HeadReason.None)
            {
                continue;
            }

            for (; length <= at; length++)
            {
                var reached = steps.Reach(pipeline.Steps[length]).ToList();
                var own = WithLoops(pipeline.Steps[length], LoopValue);
                files.AddRange(
                    own.Concat(reached.Select(inner => (Step: inner, Loop: LoopValue)))
                        .Where(inner => OwnProcessors.Includes(inner.Step))
                        .SelectMany(inner => Paths(inner.Step["field"], inner.Loop))
                );
                scratch.UnionWith(reached.SelectMany(IngestKeysIn).Where(key => !IsTheClustersOwn(key)));
            }
        }

        if (pipeline.OnFailure.Any(mustRunInProxy) || ReadsAny(pipeline.OnFailure.SelectMany(steps.Reach), scratch))
        {
            reasons.AsSpan(length).Fill(HeadReason.Handler);
        }

        return reasons;
    }

    // Run in the cluster, such a step would have a file shipped there only to be thrown away.
    private static bool RemovesAny(StepDefinition step, List<string> files) =>
        WithLoops(step, LoopValue).Any(inner => files.Exists(file => Removes(inner.Step, inner.Loop, file)));

    private static bool Removes(StepDefinition step, string loop, string file)
    {
        if (RemovalScript.Parse(step) is { } removals)
        {
            // In a script, a dot within a name is part of the key, and no path leads to such a key.
            return removals.Any(keys => !keys.Any(key => key.Contains('.')) && Covers(string.Join('.', keys), file));
        }

        if (step.Type != "remove")
        {
            return false;
        }

        return (step["keep"] ?? step["exclude_field"]) is { } kept
            ? !Paths(kept, loop).Any(path => Covers(path, file))
            : Paths(step["field"], loop).Any(path => Covers(path, file));
    }

    // Values below _ingest do not travel with a document. A mention without a key may read any of them.
    private static bool ReadsAny(IEnumerable<StepDefinition> steps, HashSet<string> scratch) =>
        scratch.Count > 0 && steps.SelectMany(IngestKeysIn).Any(key => key.Length == 0 || scratch.Contains(key));

    private static bool IsTheClustersOwn(string key) =>
        key is "" or "_value" or "_key" or IngestDocument.TimestampKey or IngestDocument.PipelineKey
        || key.StartsWith("on_failure_", StringComparison.Ordinal);

    private static IEnumerable<string> IngestKeysIn(StepDefinition step) =>
        step
            .Body.Strings()
            .SelectMany(text => IngestMention().Matches(text))
            .Select(mention => mention.Groups[1].Value);

    // Each nested step, with the path that _ingest._value stands for in it.
    private static IEnumerable<(StepDefinition Step, string Loop)> WithLoops(StepDefinition step, string loop) =>
        step
            .Looped.SelectMany(inner => WithLoops(inner, Paths(step["field"], loop).FirstOrDefault() + ".*"))
            .Concat(step.OnFailure.SelectMany(inner => WithLoops(inner, loop)))
            .Prepend((step, loop));

    private static IEnumerable<string> Paths(Value? option, string loop) =>
        (option?.Strings() ?? []).Select(path =>
            Covers(LoopValue, path) ? loop + path[LoopValue.Length..]
            : Covers("_source", path) ? path["_source".Length..].TrimStart('.')
            : path
        );

    private static bool Covers(string ancestor, string path) =>
        path.StartsWith(ancestor, StringComparison.Ordinal)
        && (path.Length == ancestor.Length || path[ancestor.Length] == '.');

    [GeneratedRegex(@"(?<!\w)_ingest(?!\w)(?:\.([^.\s{}]*))?")]
    private static partial Regex IngestMention();
}
