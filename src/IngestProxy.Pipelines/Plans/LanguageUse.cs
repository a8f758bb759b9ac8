using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// Tells whether a step may need a file's <c>language</c>. Elasticsearch writes it for any text, so a step that renames
/// or copies it never fails there, and must not fail here. The answer errs towards "may".
/// </summary>
internal static partial class LanguageUse
{
    /// <param name="pipeline">
    /// The pipeline. Its steps before the first extraction step are left out, as they cannot see a file's properties.
    /// </param>
    /// <param name="steps">Knows the pipelines that <paramref name="pipeline"/> calls.</param>
    public static bool IsIn(PipelineDefinition pipeline, ExtractionSteps steps)
    {
        var firstExtraction = Math.Max(0, pipeline.Steps.ToList().FindIndex(steps.IsExtractionStep));
        return IsIn(pipeline.Steps.Skip(firstExtraction).Concat(pipeline.OnFailure), steps);
    }

    public static bool IsIn(IEnumerable<StepDefinition> later, ExtractionSteps steps) =>
        later.SelectMany(steps.ReachableSteps).Any(MayReadLanguage);

    private static bool MayReadLanguage(StepDefinition step)
    {
        var hidesWhatItReads =
            ExtractionSteps.CallsByTemplate(step) || (step.Type == "script" && step["id"] is not null);
        var texts = step.WithoutCommonOptions().Body.Strings().Concat(step["if"]?.Strings() ?? []);
        return hidesWhatItReads || texts.Any(LanguageKey().IsMatch);
    }

    // Matches attachment.language and ctx.attachment['language'], under any parent: a step may have renamed the parent.
    [GeneratedRegex("""[.'"]language\b""")]
    private static partial Regex LanguageKey();
}
