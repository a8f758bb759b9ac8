using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Reading;

/// <summary>
/// Where an extractor writes. An embedded document shares its host's sink and budget, and has its own properties.
/// </summary>
internal sealed partial class ExtractionContext
{
    private readonly IFormatRegistry _formats;
    private readonly int _depth;
    private readonly string? _hostType;

    // The embedded file whose text this context writes. Null outside such a file, or if there is no outline.
    private readonly Outline.FilePart? _file;

    /// <summary>Makes the context of the file that was sent.</summary>
    public ExtractionContext(ExtractionRequest request, TextSink text, ExtractionBudget budget, IFormatRegistry formats)
    {
        Request = request;
        Text = text;
        Budget = budget;
        _formats = formats;
        MediaType = TypeDetector.Unknown;
        Metadata = DocumentMetadata.For(request);
        Outline = request.Fields.NeedsOutline ? new Outline(text, request.Lists) : null;
    }

    private ExtractionContext(ExtractionContext host, string mediaType, int depth, Outline.FilePart? file)
    {
        _file = file ?? host._file;
        Request = host.Request;
        Text = host.Text;
        Budget = host.Budget;
        Outline = host.Outline;
        MediaType = mediaType;
        Metadata = new DocumentMetadata();
        _formats = host._formats;
        _depth = depth;

        // A part of a document, such as a mail's body, has the same host as that document.
        _hostType = depth > host._depth ? host.MediaType : host._hostType;
    }

    public ExtractionRequest Request { get; }

    public TextSink Text { get; }

    public ExtractionBudget Budget { get; }

    public DocumentMetadata Metadata { get; }

    /// <summary>Null unless it matters which page or embedded file a text belongs to.</summary>
    public Outline? Outline { get; }

    /// <summary>The detected type. An extractor may make it more exact, as by adding the charset.</summary>
    public string MediaType { get; set; }

    /// <summary>Whether the document lies inside another, so that nobody sees its properties.</summary>
    public bool IsEmbedded => _depth > 0;

    /// <summary>
    /// Whether the document is the file that was sent, or a file in an archive or a mail, and not a mere part of a
    /// document.
    /// </summary>
    public bool IsStandaloneFile => _hostType is null || UnreadFiles.IsArchiveOrMail(_hostType);

    /// <summary>Whether further text would be kept.</summary>
    public bool WantsText => Request.Fields.NeedsText && !Text.IsFull;

    /// <summary>Whether the text in images is wanted.</summary>
    public bool UsesOcr => Request.OcrLanguages is not null && WantsText;

    /// <summary>
    /// Makes a context for a part of this document that is in another format, such as a mail's body. The part's
    /// properties are discarded.
    /// </summary>
    public ExtractionContext ForPart() => new(this, MediaType, _depth, file: null);

    /// <summary>
    /// Makes a context for another pass over this document, which keeps no text and reads no embedded file.
    /// </summary>
    public ExtractionContext WithoutOutput() =>
        new(new ExtractionRequest { Fields = default }, new TextSink(0), Budget, _formats) { MediaType = MediaType };

    /// <returns>Null for a type that gets no parser under this request.</returns>
    public IFormatExtractor? FindExtractor(string mediaType) =>
        Request.Types.ElasticsearchOnly ? _formats.FindAsInElasticsearch(mediaType) : _formats.Find(mediaType);

    /// <summary>Whether any parser reads the type, whatever the request allows.</summary>
    public bool HasParser(string mediaType) => _formats.Find(mediaType) is not null;

    /// <summary>Sets <see cref="MediaType"/> to that of this document's bytes.</summary>
    /// <exception cref="ExtractionException">The type is forbidden.</exception>
    public string Identify(DocumentInput input)
    {
        MediaType = Detect(input);

        // The content of an encrypted package or of an OLE wrapper is checked when that content is read.
        var isOpaque = MediaType is OleDetector.EncryptedOoxml || IsWrapper;
        var isAllowed = input.Bytes.IsEmpty || isOpaque || Request.Types.Allows(MediaType);
        return isAllowed ? MediaType : throw Request.Types.RefusalOf(MediaType);
    }

    /// <summary>Reads these bytes as this document, whatever type they turn out to have.</summary>
    public void Extract(DocumentInput input)
    {
        var extractor = FindExtractor(Identify(input));
        if (input.Bytes.IsEmpty)
        {
            return;
        }

        if (extractor is not null)
        {
            Extract(input, extractor);
        }
        else if (!UnreadFiles.HasNoTextToLose(MediaType, input.Name, _hostType ?? ""))
        {
            Budget.NoteGap(Gaps.Unsupported);
        }
    }

    /// <summary>Reads bytes as this document, once their type has been identified.</summary>
    public void Extract(DocumentInput input, IFormatExtractor extractor)
    {
        const int LongestBlank = 1000;
        var start = Text.Length;
        extractor.Extract(input, this);

        // People paste a scan into an empty document, which then has a picture and no text.
        var isBlank = WantsText && Text.Length - start <= LongestBlank && Text.IsBlankFrom(start);
        if (isBlank && !UsesOcr && UnreadFiles.IsPackageWithPicture(input, Budget))
        {
            Budget.NoteGap(Gaps.NeedsOcr);
        }
    }

    /// <summary>Gives the text that follows to a page, slide or sheet, of which the first is 1.</summary>
    public void StartPage(int number) => Text.MarkPage(number);

    public void EndPage() => Text.MarkPage(TextSink.NoPage);

    /// <returns>
    /// A way to take back all that is written from here on, for an extractor that may have to start over.
    /// </returns>
    public Action Mark()
    {
        var position = Text.Position;
        var files = Outline?.AllFiles.Count ?? 0;
        var gaps = Budget.Gaps;
        return () =>
        {
            Text.Rewind(position);
            Budget.Gaps = gaps;
            Outline?.Rewind(files);
        };
    }

    /// <summary>
    /// Chooses the type to read a file as. Anyone can give a file any name, so where types are forbidden, a name only
    /// chooses between two that are allowed, or shows one that a rule names as forbidden.
    /// </summary>
    private string Detect(DocumentInput input)
    {
        var named = TypeDetector.Detect(input, Charset.StatedIn(Request));
        if (!Request.Types.ForbidsAny || input.Name is null || Request.Types.NamesAsForbidden(named))
        {
            return named;
        }

        var unnamed = TypeDetector.Detect(new DocumentInput(input.Bytes), Charset.StatedIn(Request));
        return Request.Types.Allows(unnamed) && Request.Types.Allows(named) ? named : unnamed;
    }
}
