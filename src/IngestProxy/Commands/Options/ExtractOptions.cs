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
        HelpName = "N",
        DefaultValueFactory = _ => ExtractionRequest.DefaultMaxChars,
    };

    private readonly Option<string> _passwordFile = new("--password-file")
    {
        Description = "A file whose first line is the password for locked files.",
        HelpName = "FILE",
    };

    private readonly ReadingOptions _reading = new("The fields to print, separated by commas, such as content,pages.");
    private readonly CharsetOption _charset = new();

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[_limit, .. _reading.All, _passwordFile, _charset])
        {
            command.Add(option);
        }
    }

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public ExtractionRequest Read(ParseResult parsed) =>
        new()
        {
            MaxChars = parsed.GetValue(_limit),
            Fields = _reading.Fields(parsed) ?? ResultFields.Default,
            Passages = _reading.Passages(parsed) ?? PassageOptions.Default,
            Password = parsed.GetValue(_passwordFile) is { } path
                ? new ReloadingFiles<string>(_passwordFile.Name, [path], texts => texts[0].Split('\r', '\n')[0]).Value
                : null,
            Charset = _charset.Read(parsed),
            OcrReadsAllPictures = _reading.Ocr(parsed) is OcrMode.Always,
            OcrLanguages =
                _reading.Ocr(parsed) is OcrMode.Off ? null : _reading.Languages(parsed) ?? OcrLanguages.Default,
        };
}
