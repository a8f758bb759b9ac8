using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Reading;

// The files inside a document: which are read, and how each is listed.
internal sealed partial class ExtractionContext
{
    // A file's first bytes, enough to tell text from other files and to judge its charset.
    private const int HeadLength = 64 << 10;

    // Of plain text, so many bytes are unpacked beyond those that the limit on characters could need.
    private const int TextMargin = 1 << 20;
    private const long MaxBytesPerChar = 4;

    // A parser gets its file as one block of memory, which cannot be much larger.
    private const int MaxUnpackedBytes = 2_000_000_000;

    private const string TooDeep = "The file lies too deep. Raise Extraction:MaxEmbeddingDepth to read it.";

    /// <summary>Whether an embedded document would be read, and so is worth unpacking.</summary>
    public bool FollowsEmbedded => WantsText && !IsAtDeepest;

    /// <summary>
    /// Whether an extractor should report an embedded file that it does not read: the file would be listed, or would
    /// show that files lie too deep.
    /// </summary>
    public bool ListsEmbedded => HasRoomInList || (WantsText && IsAtDeepest && !Budget.Gaps.HasFlag(Gaps.TooDeep));

    private bool HasRoomInList => Request.Fields.Contains(Field.Embedded) && !Text.IsFull && !Outline!.IsFullOfFiles;

    private bool IsAtDeepest => _depth >= Budget.MaxEmbeddingDepth;

    // An OLE object is how Office holds a file, and no file of its own.
    private bool IsWrapper => IsEmbedded && MediaType is OleDetector.Wrapper or OleDetector.Generic;

    /// <summary>
    /// Whether an embedded file of this name is worth unpacking. An image is worth it only for OCR.
    /// </summary>
    public bool Follows(string? name) => FollowsEmbedded && MayHaveText(name) && !Request.SkippedNames.LeavesOut(name);

    /// <summary>
    /// Adds the text of a document inside this one. If that document is damaged, locked or forbidden, its host still
    /// succeeds.
    /// </summary>
    /// <param name="input">The document.</param>
    /// <param name="label">The name to list the document under, if it has none.</param>
    public void ExtractEmbedded(DocumentInput input, string? label = null) =>
        EnterFile(input.Name ?? label, inner => inner.Extract(input));

    /// <summary>
    /// Adds the text of an embedded document that has to be unpacked first. The caller disposes of
    /// <paramref name="content"/>.
    /// </summary>
    /// <param name="content">The document.</param>
    /// <param name="name">The document's name.</param>
    /// <param name="isLocked">
    /// Whether its host has encrypted it, so that what looks like damage is a wrong password.
    /// </param>
    public void ExtractEmbedded(Stream content, string? name, bool isLocked = false)
    {
        // What comes out under a wrong key is noise, and says nothing of damage or of its type.
        var gapsBefore = Budget.Gaps;
        var file = EnterFile(name, inner =>
        {
            using var spool = new Spool();
            inner.Extract(new DocumentInput(Unpack(content, name, spool), name));
        });
        if (content is ForwardStream { IsDamaged: true })
        {
            Budget.Gaps = isLocked ? gapsBefore | Gaps.Locked : Budget.Gaps | Gaps.Damaged;
        }

        ListDamage(file, content, isLocked);
    }

    /// <summary>
    /// Adds the text of an embedded document that its host's parser has already taken apart, such as a mail in a mail.
    /// </summary>
    public void ExtractEmbedded(string? name, string mediaType, Action<ExtractionContext> read) =>
        EnterFile(name, inner =>
        {
            inner.MediaType = mediaType;
            if (!Request.Types.Allows(mediaType))
            {
                throw Request.Types.RefusalOf(mediaType);
            }

            read(inner);
        });

    /// <summary>
    /// Adds the text of an embedded document that its host knows how to read. Its bytes still decide whether it is
    /// forbidden.
    /// </summary>
    public void ExtractEmbedded(DocumentInput input, Action<ExtractionContext> read) => EnterFile(input.Name, inner =>
        {
            if (HasRoomInList || Request.Types.ForbidsAny)
            {
                inner.Identify(input);
            }

            read(inner);
        });

    /// <summary>
    /// Adds the text of an embedded file if the file is worth unpacking, and otherwise only lists it.
    /// </summary>
    public void ExtractOrList(string name, Func<Stream?> open)
    {
        if (!Follows(name))
        {
            ListUnread(name, open);
            return;
        }

        using var content = open();
        if (content is not null)
        {
            ExtractEmbedded(content, name);
        }
    }

    /// <summary>
    /// Adds what should be a piece of this document, such as a signed body, and so is neither listed nor forbidden. If
    /// <paramref name="isExpected"/> rejects its type, it is treated as an embedded file.
    /// </summary>
    public void ExtractPiece(DocumentInput input, Func<string, bool> isExpected, string? label = null) =>
        ReadNested(file: null, inner =>
        {
            inner.MediaType = TypeDetector.Detect(input);
            if (isExpected(inner.MediaType))
            {
                FindExtractor(inner.MediaType)?.Extract(input, inner);
            }
            else
            {
                EnterFile(label, file => file.Extract(input));
            }
        });

    /// <summary>Lists a file that is not read, with the type that its first bytes show. It writes no text.</summary>
    /// <param name="name">The file's name.</param>
    /// <param name="open">Called only if the file is listed. The stream is disposed of.</param>
    /// <param name="isLocked">Whether its host has encrypted it.</param>
    /// <param name="isDecoration">Whether it is a picture that a mail shows in its body, as a logo is.</param>
    public void ListUnread(string? name, Func<Stream?> open, bool isLocked = false, bool isDecoration = false)
    {
        if (!isDecoration)
        {
            NoteUnread(name);
        }

        if (!HasRoomInList)
        {
            return;
        }

        var file = Outline!.AddFile(name);
        try
        {
            using var spool = new Spool();
            using var content = open() ?? throw new InvalidDataException();
            file.MediaType = Detect(new DocumentInput(ReadHead(content, spool), name));
            file.Error = WhyUnread(name, file.MediaType);
            ListDamage(file, content, isLocked);
        }
        catch (Exception fault) when (!ParserFaults.FailsHostToo(fault))
        {
            file.Error = fault is ExtractionException ? fault.Message : WhyNotUnpacked(isLocked);
        }
    }

    /// <summary>Lists a file that is not read, and whose type is known.</summary>
    public void ListUnread(string? name, string mediaType)
    {
        NoteUnread(name);
        if (FollowsEmbedded && !HasParser(mediaType) && Request.Types.Allows(mediaType))
        {
            Budget.NoteGap(Gaps.Unsupported);
        }

        AddToList(name, mediaType, WhyUnread(name, mediaType));
    }

    /// <summary>Lists a file that no password opens.</summary>
    public void ListNeedingKey(string? name, string mediaType)
    {
        Budget.NoteGap(Gaps.Locked);
        AddToList(name, mediaType, "The file is locked: it needs a key.");
    }

    /// <summary>Lists a file that cannot be unpacked.</summary>
    public void ListFailed(string? name, bool isLocked)
    {
        Budget.NoteGap(isLocked ? Gaps.Locked : Gaps.Damaged);
        AddToList(name, mediaType: null, WhyNotUnpacked(isLocked));
    }

    private static Memory<byte> ReadHead(Stream content, Spool spool)
    {
        var head = spool.GetMemory(HeadLength)[..HeadLength];
        head = head[..content.ReadAtLeast(head.Span, HeadLength, throwOnEndOfStream: false)];
        spool.Advance(head.Length);
        return head;
    }

    private void AddToList(string? name, string? mediaType, string? error)
    {
        if (!HasRoomInList)
        {
            return;
        }

        var file = Outline!.AddFile(name);
        file.MediaType = mediaType;
        file.Error = error;
    }

    // Bytes that no parser can use are unpacked without being kept, because only their end shows damage, a wrong
    // password or a decompression bomb.
    private ReadOnlyMemory<byte> Unpack(Stream content, string? name, Spool spool)
    {
        var head = ReadHead(content, spool);
        var type = head.Length == HeadLength ? Detect(new DocumentInput(head, name)) : null;

        // Plain text, such as a packed log, is unpacked only as far as it can fill the sink.
        var isCut = Request.MaxChars >= 0 && type is not null && FindExtractor(type) is { ReadsPlainText: true };
        if (isCut)
        {
            return spool.Fill(content, Math.Min((MaxBytesPerChar * Request.MaxChars) + TextMargin, MaxUnpackedBytes));
        }

        var bytes = spool.Fill(content, type == TypeDetector.Unknown ? HeadLength : MaxUnpackedBytes);
        var isTooLarge = bytes.Length >= MaxUnpackedBytes;
        if (isTooLarge || type == TypeDetector.Unknown)
        {
            content.CopyTo(Stream.Null);
        }

        return isTooLarge ? throw new InvalidDataException("it unpacks to more than 2 GB.") : bytes;
    }

    private bool MayHaveText(string? name) => !FileNames.IsMedia(name) && (UsesOcr || !FileNames.IsImage(name));

    private void NoteUnread(string? name)
    {
        if (!WantsText || Request.SkippedNames.LeavesOut(name))
        {
            return;
        }

        if (IsAtDeepest && MayHaveText(name))
        {
            Budget.NoteGap(Gaps.TooDeep);
        }
        else if (UnreadFiles.IsArchiveOrMail(MediaType) && !MayHaveText(name))
        {
            Budget.NoteGap(UnreadFiles.GapByName(name));
        }
    }

    private string? WhyUnread(string? name, string mediaType)
    {
        if (!Request.Types.Allows(mediaType))
        {
            return Request.Types.RefusalOf(mediaType).Message;
        }

        if (Request.SkippedNames.LeavesOut(name))
        {
            return NameFilter.Reason;
        }

        return IsAtDeepest ? TooDeep : null;
    }

    private string WhyNotUnpacked(bool isLocked) =>
        isLocked
            ? ExtractionException.Locked("file", Request.Password).Message
            : "The file is damaged: it cannot be unpacked to its end.";

    private void ListDamage(Outline.FilePart? file, Stream content, bool isLocked)
    {
        if (file is null || content is not ForwardStream { IsDamaged: true })
        {
            return;
        }

        file.Error = WhyNotUnpacked(isLocked);

        // Whatever came out under a wrong key is noise.
        if (isLocked)
        {
            file.MediaType = null;
        }
    }

    private Outline.FilePart? EnterFile(string? name, Action<ExtractionContext> read)
    {
        var isSkipped = Request.SkippedNames.LeavesOut(name);
        if (!FollowsEmbedded || isSkipped)
        {
            NoteUnread(name);
            AddToList(name, mediaType: null, isSkipped ? NameFilter.Reason : TooDeep);
            return null;
        }

        var file = IsWrapper && _file is not null ? _file : Outline?.AddFile(name);
        if (name is not null)
        {
            file?.Name = name;
        }

        ReadNested(file, read);
        return file;
    }

    private void ReadNested(Outline.FilePart? file, Action<ExtractionContext> read)
    {
        if (!FollowsEmbedded)
        {
            NoteUnread(name: null);
            return;
        }

        Budget.ReportProgress();
        var inner = new ExtractionContext(this, TypeDetector.Unknown, _depth + 1, file);
        Text.MarkFileStart(file?.Index ?? TextSink.NoFile);
        try
        {
            read(inner);
        }
        catch (SpoolException fault)
        {
            // An extractor would take an IOException for damage, and go on without this text.
            throw new ExtractionUnavailableException(fault.Message, fault);
        }
        catch (Exception fault) when (!ParserFaults.FailsHostToo(fault))
        {
            Text.EndBlock();
            var failure = ParserFaults.Classify(inner.MediaType, fault);
            file?.Error = failure.Message;
            Budget.NoteGap(UnreadFiles.GapOf(failure.Failure));
            Budget.BugStack ??= failure.BugStack;
        }

        file?.MediaType ??= inner.MediaType;
        Text.MarkFileEnd();
    }
}
