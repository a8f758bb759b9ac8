using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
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
        Read(file, request, budget, request.CreateSink());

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
            return ResultBuilder.Build(context.MediaType, text, context.Metadata, context.Outline, request) with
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
}
