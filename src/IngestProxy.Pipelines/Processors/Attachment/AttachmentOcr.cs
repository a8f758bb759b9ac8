using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>Reads the <c>ocr</c> and <c>ocr_languages</c> options.</summary>
internal static class AttachmentOcr
{
    public static OcrMode ReadMode(ProcessorConfig config) =>
        config.Optional("ocr") switch
        {
            TextValue { Text: var text } when text.Equals("always", StringComparison.OrdinalIgnoreCase) =>
                OcrMode.Always,
            TextValue { Text: var text } => throw config.Error(
                "ocr",
                $"illegal value [{text}]. must be true, false or \"always\"."
            ),
            _ => config.Flag("ocr") ? OcrMode.Scans : OcrMode.Off,
        };

    /// <returns>Tesseract's names of the languages, joined by plus signs.</returns>
    public static string ReadLanguages(ProcessorConfig config)
    {
        const string Option = "ocr_languages";
        var names = config.Optional(Option) switch
        {
            null or ListValue { Count: 0 } => [OcrLanguages.Default],
            ListValue list => list.Select(name => name.AsText() ?? name.ToString()),
            TextValue text => text.Text.Split(['+', ','], StringSplitOptions.TrimEntries),
            var other => throw config.Error(Option, $"property isn't a list, but of type [{other.JavaType}]"),
        };
        return string.Join('+', names.Select(ToTesseractName));

        string ToTesseractName(string name) =>
            OcrLanguages.Find(name)
            ?? throw config.Error(Option, $"illegal value [{name}]. must be a language such as [de] or [deu].");
    }
}
