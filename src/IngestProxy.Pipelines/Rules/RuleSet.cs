using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Pipelines.Rules;

/// <summary>
/// The operator's rules. All that fit apply, so their order does not matter, and none can lift another's limit.
/// </summary>
internal sealed class RuleSet(params IReadOnlyList<Rule> rules)
{
    /// <summary>
    /// The id under which the files of the <c>attachment</c> mapping type, which have no pipeline, meet the rules.
    /// </summary>
    public const string MappingTypeId = "_attachment_mapping";

    public static RuleSet None { get; } = new();

    /// <summary>A line for each rule that fits the pipeline. Those of a pipeline that calls it apply too.</summary>
    public IEnumerable<string> Describe(string pipeline) =>
        rules.Where(rule => rule.Fits(pipeline)).Select(rule => rule.ToString());

    /// <param name="request">What the step and the document ask for.</param>
    /// <param name="pipelines">The step's pipeline, and all that have led to it by calling the next.</param>
    /// <param name="ownLanguages">The step's languages for OCR, even if it has that off.</param>
    public ExtractionRequest Apply(
        ExtractionRequest request,
        IEnumerable<string> pipelines,
        string ownLanguages = OcrLanguages.Default
    )
    {
        if (rules.Count == 0)
        {
            return request;
        }

        var fitting = rules.Where(rule => pipelines.Any(rule.Fits)).ToList();
        var usesOcr =
            !fitting.Exists(rule => rule.Ocr is OcrMode.Off)
            && (request.OcrLanguages is not null || fitting.Exists(rule => rule.Ocr is not null));
        var languages = string.Join('+', fitting.SelectMany(rule => rule.OcrLanguages).Distinct());
        var cap = fitting.Min(rule => rule.MaxChars);
        return request with
        {
            MaxChars = cap is { } most && (request.MaxChars < 0 || request.MaxChars > most) ? most : request.MaxChars,
            OcrLanguages =
                !usesOcr ? null
                : languages.Length > 0 ? languages
                : ownLanguages,
            OcrReadsAllPictures =
                usesOcr && (request.OcrReadsAllPictures || fitting.Exists(rule => rule.Ocr is OcrMode.Always)),
            Charset = NarrowestCharset(fitting, pipelines) ?? request.Charset,
            SkippedNames = new NameFilter([.. fitting.SelectMany(rule => rule.SkippedNames)]),
            Fields = fitting.Aggregate(request.Fields, (fields, rule) => fields.With(rule.ExtraFields)),
            Types = fitting.Aggregate(request.Types, (types, rule) => types.And(rule.Types)),
        };
    }

    // Charsets cannot be combined, so that of the longest pattern wins. The alphabet settles a tie, and not the rules'
    // order.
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
