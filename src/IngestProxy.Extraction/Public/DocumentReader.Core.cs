using System.Text;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction;

// This part detects a file's type and then extracts, on the calling thread. Both the public methods and the proxy's
// workers use it.
public static partial class DocumentReader
{
    static DocumentReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="ExtractionException">The file cannot be read.</exception>
    internal static ExtractionResult Read(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        ExtractionBudget budget
    ) => Read(file, request, budget, request.CreateSink());

    /// <summary>Reads a file into a sink that the caller can watch.</summary>
    internal static ExtractionResult Read(
        ReadOnlyMemory<byte> file,
        ExtractionRequest request,
        ExtractionBudget budget,
        TextSink text
    )
    {
        var type = TypeDetector.Unknown;
        try
        {
            var input = new DocumentInput(file, request.Name);
            var context = new ExtractionContext(request, text, budget, FormatRegistry.Instance);
            type = context.Identify(input);
            var extractor = file.IsEmpty ? null : context.FindExtractor(type);
            if (!request.OnlyDetects && extractor is not null)
            {
                context.Extract(input, extractor);
            }

            if (extractor is null && !file.IsEmpty)
            {
                budget.NoteGap(Gaps.Unsupported);
            }

            return ResultBuilder.Build(context.MediaType, text, context.Metadata, context.Outline, request) with
            {
                HadParser = extractor is not null,
                Gaps = budget.Gaps,
                Sha256 = request.HashIfWanted(file),
                BugStack = budget.BugStack,
            };
        }
        catch (OutOfMemoryException fault)
        {
            throw new ExtractionException(
                ExtractionFailure.LimitExceeded,
                $"There is not enough memory to read this {type} file. Raise Extraction:MaxMemoryBytes to allow more.",
                fault
            );
        }
        catch (Exception fault) when (fault is SpoolException or DllNotFoundException)
        {
            throw new ExtractionUnavailableException(fault.Message, fault);
        }
        catch (Exception fault)
            when (fault is not (ExtractionException or ExtractionUnavailableException or OperationCanceledException))
        {
            throw ParserFaults.Classify(type, fault);
        }
    }
}
