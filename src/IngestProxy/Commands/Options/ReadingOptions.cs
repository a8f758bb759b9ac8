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
        Description = $"The longest passage. [default: {PassageOptions.Default.MaxChars}]",
        HelpName = "N",
    };

    private readonly Option<int?> _passageOverlap = new("--passage-overlap")
    {
        Description = "The most characters that a passage repeats, in whole sentences, of the one before it.",
        HelpName = "N",
    };

    private readonly Option<bool> _ocr = new("--ocr")
    {
        Description = "Read images and scanned pages. Needs Tesseract.",
    };

    private readonly Option<bool> _ocrAlways = new("--ocr-always")
    {
        Description = "The same, and also read the pictures on pages that have text.",
    };

    private readonly Option<string> _languages = new("--ocr-languages")
    {
        Description = $"Their languages, with commas between them. [default: {OcrLanguages.Default}]",
        HelpName = "CODES",
    };

    public IEnumerable<Option> All => [_properties, _passageChars, _passageOverlap, _ocr, _ocrAlways, _languages];

    public OcrMode Ocr(ParseResult parsed) =>
        parsed.GetValue(_ocrAlways) ? OcrMode.Always
        : parsed.GetValue(_ocr) ? OcrMode.Scans
        : OcrMode.Off;

    /// <returns>Tesseract's names with a plus between them; null if none were given.</returns>
    /// <exception cref="SettingsException">One is not known.</exception>
    public string? Languages(ParseResult parsed) =>
        parsed.GetValue(_languages) is { } names
            ? string.Join(
                '+',
                Split(names).Select(name => OcrLanguages.Find(name) ?? throw Unknown(_languages, name, []))
            )
            : null;

    /// <returns>Null if none were given.</returns>
    /// <exception cref="SettingsException">One is not known.</exception>
    public FieldSet? Fields(ParseResult parsed) =>
        parsed.GetValue(_properties) is { } names
            ? FieldSet.Of(
                Split(names)
                    .Select(name =>
                        ResultFields.Find(name)
                        ?? throw Unknown(_properties, name, Enum.GetValues<Field>().Select(ResultFields.NameOf))
                    )
            )
            : null;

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
