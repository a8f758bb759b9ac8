using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Reading;

/// <summary>Where an extractor writes. An embedded document shares its host's sink and budget, and has its own properties.</summary>
internal sealed class ExtractionContext(ExtractionRequest request, TextSink text, ExtractionBudget budget, string mediaType, int depth = 0)
{
    public ExtractionRequest Request { get; } = request;

    public TextSink Text { get; } = text;

    public ExtractionBudget Budget { get; } = budget;

    public DocumentMetadata Metadata { get; } = new();

    /// <summary>The detected type. An extractor may make it more exact, as by adding the charset.</summary>
    public string MediaType { get; set; } = mediaType;

    /// <summary>Whether this is a document inside another, whose properties nobody sees.</summary>
    public bool IsEmbedded => depth > 0;

    /// <summary>Whether the text in images is wanted.</summary>
    public bool UsesOcr => Request.OcrLanguages is not null && Request.Fields.NeedsText && !Text.IsFull;

    /// <summary>Whether an embedded document would be read, and so is worth unpacking.</summary>
    public bool FollowsEmbedded => !Text.IsFull && depth < Budget.MaxEmbeddingDepth && Request.Fields.NeedsText;

    /// <summary>Adds the text of a document inside this one. One that is damaged or locked does not cost its host.</summary>
    public void ExtractEmbedded(DocumentInput input)
    {
        if (!FollowsEmbedded) return;
        Budget.ReportProgress();
        try
        {
            var type = TypeDetector.Detect(input);
            FormatRegistry.Find(type)?.Extract(input, new ExtractionContext(Request, Text, Budget, type, depth + 1));
        }
        catch (Exception fault) when (!CostsTheHost(fault))
        {
            Text.EndBlock();
        }
    }

    /// <summary>The same, for a document that has to be unpacked first. The caller disposes of <paramref name="content"/>.</summary>
    public void ExtractEmbedded(Stream content, string? name)
    {
        if (!FollowsEmbedded) return;
        using var spool = new Spool();
        try
        {
            for (int count; (count = content.Read(spool.GetSpan())) > 0;) spool.Advance(count);
            ExtractEmbedded(new DocumentInput(spool.Complete(), name));
        }
        catch (SpoolException fault)
        {
            // An extractor would take an IOException for damage, and go on without this text.
            throw new ExtractionUnavailableException(fault.Message, fault);
        }
        catch (Exception fault) when (!CostsTheHost(fault))
        {
            Text.EndBlock();
        }
    }

    private static bool CostsTheHost(Exception fault) => fault
        is ExtractionException { Failure: ExtractionFailure.LimitExceeded or ExtractionFailure.NotInstalled }
        or ExtractionUnavailableException or SpoolException or OutOfMemoryException;
}
