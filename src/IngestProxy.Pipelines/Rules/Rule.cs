using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Results;

namespace IngestProxy.Pipelines.Rules;

/// <summary>An operator's overrides for the <c>attachment</c> steps of some pipelines.</summary>
/// <param name="Name">The rule's place in the settings, as in <c>Rules:0</c>.</param>
/// <param name="Patterns">Wildcard patterns for the ids of the pipelines that the rule applies to.</param>
internal sealed record Rule(string Name, IReadOnlyList<string> Patterns)
{
    public int? MaxChars { get; init; }

    /// <summary>Whether OCR is used. Null leaves the choice to the step.</summary>
    public OcrMode? Ocr { get; init; }

    /// <summary>Tesseract's names of the languages. An empty list leaves the choice to the step.</summary>
    public IReadOnlyList<string> OcrLanguages { get; init; } = [];

    public FieldSet ExtraFields { get; init; }

    public TypeFilter Types { get; init; } = TypeFilter.Any;

    /// <summary>Patterns of the names of embedded files that are left out.</summary>
    public IReadOnlyList<string> SkippedNames { get; init; } = [];

    /// <summary>The charset of text files. Null leaves the choice to the step.</summary>
    public string? Charset { get; init; }

    public bool Fits(string pipeline) => Patterns.Any(pattern => Wildcard.Matches(pattern, pipeline));

    /// <summary>
    /// Describes the rule in one line, as in <c>Rules:0 (files-*): at most 500000 characters; OCR off</c>.
    /// </summary>
    public override string ToString() =>
        $"{Name} ({string.Join(", ", Patterns)}): {string.Join("; ", Effects().DefaultIfEmpty("changes nothing"))}";

    private IEnumerable<string> Effects()
    {
        if (MaxChars is { } maxChars)
        {
            yield return $"at most {maxChars} characters";
        }

        if (Ocr is { } mode)
        {
            yield return mode switch
            {
                OcrMode.Off => "OCR off",
                OcrMode.Scans => "OCR on",
                _ => "OCR always",
            };
        }

        if (OcrLanguages.Count > 0)
        {
            yield return $"OCR in {string.Join(", ", OcrLanguages)}";
        }

        if (ExtraFields != default)
        {
            yield return $"adds {string.Join(", ", ResultFields.NamesOf(ExtraFields))}";
        }

        foreach (var patterns in Types.Allowed)
        {
            yield return $"allows only {string.Join(", ", patterns)}";
        }

        if (Types.Forbidden.Count > 0)
        {
            yield return $"forbids {string.Join(", ", Types.Forbidden)}";
        }

        if (Types.ElasticsearchOnly)
        {
            yield return "reads only Elasticsearch's formats";
        }

        if (SkippedNames.Count > 0)
        {
            yield return $"skips embedded {string.Join(", ", SkippedNames)}";
        }

        if (Charset is not null)
        {
            yield return $"text in {Charset}";
        }
    }
}
