using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Reading;

/// <summary>Where an extractor writes. An embedded document shares its host's sink and budget, and has its own properties.</summary>
internal sealed class ExtractionContext(ExtractionRequest request, TextSink text, ExtractionBudget budget, string mediaType, int depth = 0)
{
    // Enough to tell text from other files, and to hold what a charset is judged by.
    private const int HeadLength = 64 << 10, TextMargin = 1 << 20;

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

    /// <summary>Whether a fault in an embedded document fails its host too. Damage and locks do not.</summary>
    public static bool CostsTheHost(Exception fault) => fault
        is ExtractionException { Failure: ExtractionFailure.LimitExceeded or ExtractionFailure.NotInstalled }
        or ExtractionUnavailableException or SpoolException or OutOfMemoryException;

    /// <summary>Whether an embedded file of this name is worth unpacking. An image is only if its text is wanted.</summary>
    public bool Follows(string? name) => FollowsEmbedded && !FileNames.IsMedia(name) && (UsesOcr || !FileNames.IsImage(name));

    /// <summary>For a part of this document that is in another format, as a mail's body is. Its properties go nowhere.</summary>
    public ExtractionContext ForPart() => new(Request, Text, Budget, MediaType, depth);

    /// <summary>Adds the text of a document inside this one. One that is damaged or locked does not cost its host.</summary>
    public void ExtractEmbedded(DocumentInput input) => ExtractEmbedded(inner =>
    {
        inner.MediaType = TypeDetector.Detect(input);
        FormatRegistry.Find(inner.MediaType)?.Extract(input, inner);
    });

    /// <summary>The same, for a document that has to be unpacked first. The caller disposes of <paramref name="content"/>.</summary>
    public void ExtractEmbedded(Stream content, string? name) => ExtractEmbedded(_ =>
    {
        using var spool = new Spool();
        var head = spool.GetMemory(HeadLength)[..HeadLength];
        head = head[..content.ReadAtLeast(head.Span, HeadLength, throwOnEndOfStream: false)];
        spool.Advance(head.Length);

        // Of plain text, as in a packed log, no more is unpacked than can fill the sink.
        var isCut = Request.MaxChars >= 0 && head.Length == HeadLength && IsPlainText(new DocumentInput(head, name));
        ExtractEmbedded(new DocumentInput(spool.Fill(content, isCut ? (4L * Request.MaxChars) + TextMargin : long.MaxValue), name));
    });

    /// <summary>The same, for a document that its host's parser has already taken apart, as a mail in a mail.</summary>
    public void ExtractEmbedded(Action<ExtractionContext> read)
    {
        if (!FollowsEmbedded) return;
        Budget.ReportProgress();
        try
        {
            read(new ExtractionContext(Request, Text, Budget, MediaType, depth + 1));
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

    private static bool IsPlainText(DocumentInput head) => FormatRegistry.Find(TypeDetector.Detect(head)) is PlainTextExtractor;
}
