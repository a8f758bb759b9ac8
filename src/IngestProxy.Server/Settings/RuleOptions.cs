using System.Buffers;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Results;
using IngestProxy.Pipelines.Rules;
using Charsets = IngestProxy.Extraction.Detection.Charsets.Charset;
using Languages = IngestProxy.Extraction.Ocr.OcrLanguages;

namespace IngestProxy.Settings;

/// <summary>One entry of the <c>Rules</c> list of the settings.</summary>
internal sealed class RuleOptions
{
    public const string Section = "Rules";

    // These characters betray a regular expression, or two patterns without their comma. Either would silently match
    // nothing.
    private static readonly SearchValues<char> Misplaced = SearchValues.Create(@"?|\^$[]; ");

    /// <summary>The patterns of the pipeline ids to which the rule applies.</summary>
    public string[] Pipeline { get; set; } = [];

    public int? MaxIndexedChars { get; set; }

    /// <summary>When OCR runs: <c>true</c>, <c>false</c> or <c>always</c>.</summary>
    public string? Ocr { get; set; }

    public string[] OcrLanguages { get; set; } = [];

    /// <summary>Fields to write beside those that a step asks for.</summary>
    public string[] Properties { get; set; } = [];

    public string[] AllowedTypes { get; set; } = [];

    public string[] ForbiddenTypes { get; set; } = [];

    public bool ElasticsearchFormatsOnly { get; set; }

    public string[] SkipEmbeddedNames { get; set; } = [];

    public string? Charset { get; set; }

    private OcrMode? ChosenOcr =>
        Ocr?.Trim().ToLowerInvariant() switch
        {
            "false" => OcrMode.Off,
            "true" => OcrMode.Scans,
            "always" => OcrMode.Always,
            _ => null,
        };

    // Tesseract's own notation, "eng+deu", is accepted too.
    private IEnumerable<string> LanguageNames =>
        OcrLanguages.SelectMany(names => names.Split('+', StringSplitOptions.TrimEntries));

    /// <summary>Reads and checks the list. What is wrong with it goes to <paramref name="binder"/>.</summary>
    public static RuleSet Bind(SectionBinder binder)
    {
        var entries = binder.BindList<RuleOptions>(Section, (options, path) => options.Validate(path));
        return new RuleSet([.. entries.Select(entry => entry.Item.ToRule(entry.Path))]);
    }

    private IEnumerable<string> Validate(string path)
    {
        if (Pipeline.Length == 0)
        {
            yield return $"{path}:{nameof(Pipeline)} is missing. It is a pattern such as files-* or *.";
        }

        if (MaxIndexedChars < 0)
        {
            yield return $"{path}:{nameof(MaxIndexedChars)} must be 0 or more. Leave it out for no cap.";
        }

        if (Ocr is not null && ChosenOcr is null)
        {
            yield return $"{path}:{nameof(Ocr)} must be true, false or always.";
        }

        if (ChosenOcr is OcrMode.Off && OcrLanguages.Length > 0)
        {
            yield return $"{path}:{nameof(OcrLanguages)} has no use while {path}:Ocr is false.";
        }

        if (Charset is not null && Charsets.FromLabel(Charset) is null)
        {
            yield return Wrong(nameof(Charset), Charset, "a charset such as shift_jis or windows-1251");
        }

        foreach (var pattern in Pipeline.Where(pattern => pattern.AsSpan().ContainsAny(Misplaced)))
        {
            yield return Wrong(nameof(Pipeline), pattern, "an id in which only * is special");
        }

        foreach (var name in LanguageNames.Where(name => Languages.Find(name) is null))
        {
            yield return Wrong(nameof(OcrLanguages), name, "a language such as de or deu");
        }

        foreach (var name in Properties.Where(name => ResultFields.Find(name) is null))
        {
            yield return Wrong(nameof(Properties), name, $"one of {ResultFields.AllNames}");
        }

        foreach (var pattern in AllowedTypes.Where(pattern => !TypeFilter.IsPattern(pattern)))
        {
            yield return Wrong(nameof(AllowedTypes), pattern, "a media type such as application/pdf or text/*");
        }

        foreach (var pattern in ForbiddenTypes.Where(pattern => !TypeFilter.IsPattern(pattern)))
        {
            yield return Wrong(nameof(ForbiddenTypes), pattern, "a media type such as application/zip or image/*");
        }

        foreach (var pattern in SkipEmbeddedNames.Where(pattern => pattern.Contains('\\')))
        {
            yield return Wrong(
                nameof(SkipEmbeddedNames),
                pattern,
                "a name such as *.log or drafts/*, with / between folders"
            );
        }

        string Wrong(string setting, string value, string wanted) =>
            $"{path}:{setting} has \"{value}\", which is not {wanted}.";
    }

    private Rule ToRule(string path) =>
        new(path, Pipeline)
        {
            MaxChars = MaxIndexedChars,
            Ocr = ChosenOcr,
            OcrLanguages = [.. LanguageNames.Select(Languages.Find).OfType<string>()],
            ExtraFields = FieldSet.Of(Properties.Select(ResultFields.Find).OfType<Field>()),
            Types = new TypeFilter(AllowedTypes.Length > 0 ? [AllowedTypes] : [], ElasticsearchFormatsOnly)
            {
                Forbidden = ForbiddenTypes,
            },
            SkippedNames = SkipEmbeddedNames,
            Charset = Charset,
        };
}
