using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Languages;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats;

/// <summary>Detects, then extracts, in the calling process. Outside tests, only a worker calls this.</summary>
internal static class DocumentReader
{
    static DocumentReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="ExtractionException">The file cannot be read.</exception>
    public static ExtractionResult Read(ReadOnlyMemory<byte> file, ExtractionRequest request, ExtractionBudget budget) =>
        Read(file, request, budget, new TextSink(request.MaxChars));

    /// <summary>The same, into a sink that the caller watches.</summary>
    public static ExtractionResult Read(ReadOnlyMemory<byte> file, ExtractionRequest request, ExtractionBudget budget, TextSink text)
    {
        var type = TypeDetector.Unknown;
        try
        {
            var input = new DocumentInput(file, request.Name);
            var context = new ExtractionContext(request, text, budget, FormatRegistry.Instance);
            type = context.Identify(input);
            var extractor = file.IsEmpty ? null : context.FindExtractor(type);
            if (!request.OnlyDetects && extractor is not null) context.Extract(input, extractor);
            if (extractor is null && !file.IsEmpty) budget.NoteGap(Gaps.Unsupported);
            return ResultOf(context.MediaType, text, context.Metadata, context.Outline, request) with
            {
                HadParser = extractor is not null,
                Gaps = budget.Gaps,
                Sha256 = HashIfWanted(file, request),
                BugStack = budget.BugStack,
            };
        }
        catch (OutOfMemoryException fault)
        {
            throw new ExtractionException(
                ExtractionFailure.LimitExceeded,
                $"There is not enough memory to read this {type} file. Raise Extraction:MaxMemoryBytes to allow more.",
                fault);
        }
        catch (Exception fault) when (fault is SpoolException or DllNotFoundException)
        {
            throw new ExtractionUnavailableException(fault.Message, fault);
        }
        catch (Exception fault) when (fault is not (ExtractionException or ExtractionUnavailableException))
        {
            throw ParserFaults.Classify(type, fault);
        }
    }

    public static string? HashIfWanted(ReadOnlyMemory<byte> file, ExtractionRequest request) =>
        request.Fields.Contains(Field.Sha256) ? Convert.ToHexStringLower(SHA256.HashData(file.Span)) : null;

    /// <summary>
    /// Completes what a parser has found with the details, and with the language of its text. What a file says of that is too often wrong.
    /// </summary>
    public static ExtractionResult ResultOf(
        string mediaType, TextSink sink, DocumentMetadata metadata, Outline? outline, ExtractionRequest request)
    {
        var text = sink.ToString();
        if (request.Fields.Contains(Field.Language))
        {
            metadata.Set(Field.Language, request.GuessesLanguage ? LanguageDetector.Guess(text) : LanguageDetector.Detect(text));
        }

        Allowance pages = new(request.MaxChars), files = new(request.MaxChars), mail = new(request.MaxChars);
        var details = new FileDetails
        {
            Pages = request.Fields.Contains(Field.PageTexts) ? outline!.Pages(text, pages) : [],
            Embedded = request.Fields.Contains(Field.Embedded) ? outline!.Files(text, files) : [],
            Mail = metadata.Mail?.Within(mail),
            Properties = metadata.All?.Items ?? [],
        };
        var isCut = sink.IsFull || pages.IsExceeded || files.IsExceeded || mail.IsExceeded || metadata.All is { IsCut: true };
        return new ExtractionResult(mediaType, text, isCut, metadata.Pages, metadata.Values) { Details = details };
    }
}
