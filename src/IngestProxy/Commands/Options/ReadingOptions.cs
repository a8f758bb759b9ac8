using System.CommandLine;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Results;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>
/// The options that <c>extract</c> and <c>index</c> share, which stand for those of the <c>attachment</c> processor.
/// </summary>
/// <param name="aboutProperties">The help text of <c>--properties</c>.</param>
internal sealed class ReadingOptions(string aboutProperties)
{
    private readonly Option<string> _properties = new("--properties")
    {
        Description = aboutProperties,
        HelpName = "FIELDS",
    };

    private readonly Option<int?> _passageChars = new("--passage-chars")
    {
        Description = $"The most characters in a passage. [default: {PassageOptions.Default.MaxChars}]",
        HelpName = "N",
    };

    private readonly Option<int?> _passageOverlap = new("--passage-overlap")
    {
        Description = "The most characters that a passage repeats from the one before it, in whole sentences.",
        HelpName = "N",
    };

    private readonly Option<bool> _ocr = new("--ocr")
    {
        Description = "Read images and scanned pages. Needs Tesseract.",
    };

    private readonly Option<bool> _ocrAlways = new("--ocr-always")
    {
        Description = "Like --ocr, and also read the pictures on pages that have text.",
    };

    private readonly Option<string> _languages = new("--ocr-languages")
    {
        Description = $"The languages for OCR, separated by commas. [default: {OcrLanguages.Default}]",
        HelpName = "CODES",
    };

    public IEnumerable<Option> All => [_properties, _passageChars, _passageOverlap, _ocr, _ocrAlways, _languages];

    public OcrMode Ocr(ParseResult parsed)
    {
        if (parsed.GetValue(_ocrAlways))
        {
            return OcrMode.Always;
        }

        return parsed.GetValue(_ocr) ? OcrMode.Scans : OcrMode.Off;
    }

    /// <returns>Tesseract's names with a plus between them, or null if no language was given.</returns>
    /// <exception cref="SettingsException">A language is not known.</exception>
    public string? Languages(ParseResult parsed)
    {
        if (parsed.GetValue(_languages) is not { } names)
        {
            return null;
        }

        var languages = Split(names).Select(name => OcrLanguages.Find(name) ?? throw Unknown(_languages, name, []));
        return string.Join('+', languages);
    }

    /// <returns>Null if no field was given.</returns>
    /// <exception cref="SettingsException">A field is not known.</exception>
    public FieldSet? Fields(ParseResult parsed)
    {
        if (parsed.GetValue(_properties) is not { } names)
        {
            return null;
        }

        var knownNames = Enum.GetValues<Field>().Select(ResultFields.NameOf);
        return FieldSet.Of(
            Split(names).Select(name => ResultFields.Find(name) ?? throw Unknown(_properties, name, knownNames))
        );
    }

    /// <returns>Null if neither option was given.</returns>
    /// <exception cref="SettingsException">A value is wrong.</exception>
    public PassageOptions? Passages(ParseResult parsed)
    {
        var chars = parsed.GetValue(_passageChars);
        var overlap = parsed.GetValue(_passageOverlap);
        if (chars is null && overlap is null)
        {
            return null;
        }

        var options = new PassageOptions(
            chars ?? PassageOptions.Default.MaxChars,
            overlap ?? PassageOptions.Default.Overlap
        );
        if (options.MaxCharsFault is { } ofChars)
        {
            throw new SettingsException($"{_passageChars.Name} {ofChars}.");
        }

        if (options.OverlapFault is { } ofOverlap)
        {
            throw new SettingsException($"{_passageOverlap.Name} {ofOverlap}.");
        }

        return options;
    }

    private static string[] Split(string list) => list.Split([',', '+'], StringSplitOptions.TrimEntries);

    private static SettingsException Unknown(Option option, string value, IEnumerable<string> known) =>
        new($"{option.Name} does not know \"{value}\".{Typos.Suggest(value, known)}");
}
