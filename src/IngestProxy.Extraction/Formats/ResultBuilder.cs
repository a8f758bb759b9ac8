using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Languages;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using IngestProxy.Extraction.Structure.Building;
using IngestProxy.Extraction.Structure.Writing;

namespace IngestProxy.Extraction.Formats;

/// <summary>Makes the wanted fields from what a parser has found.</summary>
internal static class ResultBuilder
{
    public static ExtractionResult Build(
        string mediaType,
        TextSink sink,
        DocumentMetadata metadata,
        Outline? outline,
        ExtractionRequest request
    )
    {
        var text = sink.ToString();
        var fields = request.Fields;

        // The language is always detected, because what a file says of it is too often wrong.
        if (fields.Contains(Field.Language))
        {
            var language = request.GuessesLanguage ? LanguageDetector.Guess(text) : LanguageDetector.Detect(text);
            metadata.Set(Field.Language, language);
        }

        var pages = new CharacterBudget(request.MaxChars);
        var files = new CharacterBudget(request.MaxChars);
        var mail = new CharacterBudget(request.MaxChars);
        var details = new FileDetails
        {
            Pages = fields.Contains(Field.PageTexts) ? outline!.Pages(text, pages) : [],
            Embedded = fields.Contains(Field.Embedded) ? outline!.Files(text, files) : [],
            Mail = metadata.Mail?.Within(mail),
            Properties = metadata.All?.Items ?? [],
        };
        var isCut =
            sink.IsFull || pages.IsExceeded || files.IsExceeded || mail.IsExceeded || metadata.All is { IsCut: true };
        var result = new ExtractionResult(mediaType, text, isCut, metadata.Pages, metadata.Values)
        {
            Details = details,
        };
        return fields.NeedsStructure ? AddStructure(result, sink, outline!, request) : result;
    }

    private static ExtractionResult AddStructure(
        ExtractionResult result,
        TextSink sink,
        Outline outline,
        ExtractionRequest request
    )
    {
        var blocks = BlockReader.Read(result.Text, sink.Log!, outline.AllFiles, request.MaxChars);
        var details = result.Details;
        var isCut = result.Truncated || sink.Log!.IsCut;
        sink.Release();
        if (request.Fields.Contains(Field.Markdown))
        {
            var markdown = MarkdownWriter.Write(blocks, request.MaxChars);
            details = details with { Markdown = markdown.Text.Length > 0 ? markdown.Text : null };
            isCut |= markdown.IsCut;
        }

        if (request.Fields.Contains(Field.Passages))
        {
            var passages = PassageWriter.Write(blocks, request.Passages, request.MaxChars, request.Lists.Passages);
            details = details with { Passages = passages.Passages };
            isCut |= passages.IsCut;
        }

        return result with
        {
            Details = details,
            Truncated = isCut,
        };
    }
}
