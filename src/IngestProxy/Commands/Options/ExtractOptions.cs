using System.CommandLine;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Results;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>The options of <c>extract</c> that stand for those of the <c>attachment</c> processor.</summary>
internal sealed class ExtractOptions
{
    private readonly Option<int> _limit = new("--indexed-chars", "--size")
    {
        Description = "The most characters to extract from a file; -1 lifts the limit.",
        DefaultValueFactory = _ => ExtractionRequest.DefaultMaxChars,
    };

    private readonly Option<string> _properties = new("--properties")
    {
        Description = "The fields to print, with commas between them, as in content,pages.",
        HelpName = "FIELDS",
    };

    private readonly Option<int> _passageChars = new("--passage-chars")
    {
        Description = "The longest passage.",
        DefaultValueFactory = _ => PassageOptions.Default.MaxChars,
    };

    private readonly Option<int> _passageOverlap = new("--passage-overlap")
    {
        Description = "The most characters that a passage repeats, in whole sentences, of the one before it.",
    };

    private readonly Option<string> _passwordFile = new("--password-file")
    {
        Description = "A file whose first line opens locked files.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _ocr = new("--ocr") { Description = "Read images and scanned pages. Needs Tesseract." };

    private readonly Option<bool> _ocrAlways =
        new("--ocr-always") { Description = "The same, and also read the pictures on pages that have text." };

    private readonly CharsetOption _charset = new();

    private readonly Option<string> _languages = new("--ocr-languages")
    {
        Description = "Their languages, with commas between them.",
        HelpName = "CODES",
        DefaultValueFactory = _ => OcrLanguages.Default,
    };

    public void AddTo(Command command)
    {
        Option[] options =
            [_limit, _properties, _passageChars, _passageOverlap, _passwordFile, _charset, _ocr, _ocrAlways, _languages];
        foreach (var option in options) command.Add(option);
    }

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public ExtractionRequest Read(ParseResult parsed) => new()
    {
        MaxChars = parsed.GetValue(_limit),
        Fields = parsed.GetValue(_properties) is { } names
            ? FieldSet.Of(Each(names, name => ResultFields.Find(name) ?? throw Unknown(_properties, name)))
            : ResultFields.Default,
        Passages = ReadPassageOptions(parsed),
        Password = parsed.GetValue(_passwordFile) is { } path
            ? new ReloadingFiles<string>(_passwordFile.Name, [path], texts => texts[0].Split('\r', '\n')[0]).Value
            : null,
        Charset = _charset.Read(parsed),
        OcrReadsAllPictures = parsed.GetValue(_ocrAlways),
        OcrLanguages = parsed.GetValue(_ocr) || parsed.GetValue(_ocrAlways)
            ? string.Join(
                '+', Each(parsed.GetRequiredValue(_languages), name => OcrLanguages.Find(name) ?? throw Unknown(_languages, name)))
            : null,
    };

    private PassageOptions ReadPassageOptions(ParseResult parsed)
    {
        var options = new PassageOptions(parsed.GetValue(_passageChars), parsed.GetValue(_passageOverlap));
        if (options.MaxCharsFault is { } length) throw new SettingsException($"{_passageChars.Name} {length}.");
        if (options.OverlapFault is { } overlap) throw new SettingsException($"{_passageOverlap.Name} {overlap}.");
        return options;
    }

    private static IEnumerable<T> Each<T>(string list, Func<string, T> read) =>
        list.Split([',', '+'], StringSplitOptions.TrimEntries).Select(read);

    private static SettingsException Unknown(Option option, string value) => new($"{option.Name} does not know \"{value}\".");
}
