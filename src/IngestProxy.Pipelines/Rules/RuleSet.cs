using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Pipelines.Rules;

/// <summary>
/// The operator's rules. Every rule that fits a pipeline applies, so their order does not matter, and none can lift
/// another's limit.
/// </summary>
internal sealed class RuleSet(params IReadOnlyList<Rule> rules)
{
    /// <summary>
    /// The pipeline id that rules use for the files of the <c>attachment</c> mapping type, which have no pipeline.
    /// </summary>
    public const string MappingTypeId = "_attachment_mapping";

    public static RuleSet None { get; } = new();

    /// <summary>
    /// Returns a line for each rule that fits the pipeline. The rules of a pipeline that calls it apply too, but are
    /// not listed.
    /// </summary>
    public IEnumerable<string> Describe(string pipeline) =>
        rules.Where(rule => rule.Fits(pipeline)).Select(rule => rule.ToString());

    /// <summary>Returns the request as the fitting rules change it.</summary>
    /// <param name="request">What the step and the document ask for.</param>
    /// <param name="pipelines">The step's pipeline, and the pipelines that have called it.</param>
    /// <param name="stepLanguages">The step's languages for OCR, even if the step has OCR off.</param>
    public ExtractionRequest Apply(
        ExtractionRequest request,
        IEnumerable<string> pipelines,
        string stepLanguages = OcrLanguages.Default
    )
    {
        if (rules.Count == 0)
        {
            return request;
        }

        var fitting = rules.Where(rule => pipelines.Any(rule.Fits)).ToList();
        var forbidsOcr = fitting.Exists(rule => rule.Ocr is OcrMode.Off);
        var asksForOcr = request.OcrLanguages is not null || fitting.Exists(rule => rule.Ocr is not null);
        var usesOcr = asksForOcr && !forbidsOcr;
        var ruleLanguages = string.Join('+', fitting.SelectMany(rule => rule.OcrLanguages).Distinct());
        var languages = ruleLanguages.Length > 0 ? ruleLanguages : stepLanguages;
        return request with
        {
            MaxChars = Capped(request.MaxChars, fitting.Min(rule => rule.MaxChars)),
            OcrLanguages = usesOcr ? languages : null,
            OcrReadsAllPictures =
                usesOcr && (request.OcrReadsAllPictures || fitting.Exists(rule => rule.Ocr is OcrMode.Always)),
            Charset = NarrowestCharset(fitting, pipelines) ?? request.Charset,
            SkippedNames = new NameFilter([.. fitting.SelectMany(rule => rule.SkippedNames)]),
            Fields = fitting.Aggregate(request.Fields, (fields, rule) => fields.With(rule.ExtraFields)),
            Types = fitting.Aggregate(request.Types, (types, rule) => types.And(rule.Types)),
        };
    }

    // A negative limit means no limit.
    private static int Capped(int maxChars, int? cap)
    {
        if (cap is null)
        {
            return maxChars;
        }

        return maxChars < 0 ? cap.Value : Math.Min(maxChars, cap.Value);
    }

    // Charsets cannot be combined, so the rule with the longest pattern wins. A tie goes by the alphabet, so that the
    // order of the rules does not matter.
    private static string? NarrowestCharset(List<Rule> fitting, IEnumerable<string> pipelines)
    {
        var charsets =
            from rule in fitting
            where rule.Charset is not null
            from pattern in rule.Patterns
            where pipelines.Any(pipeline => Wildcard.Matches(pattern, pipeline))
            orderby pattern.Length descending, rule.Charset
            select rule.Charset;
        return charsets.FirstOrDefault();
    }
}
