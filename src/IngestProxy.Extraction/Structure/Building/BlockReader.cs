using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Turns a sink's characters and events into blocks, in reading order.</summary>
internal sealed class BlockReader
{
    private const int MaxAsideDepth = 32;
    private const int LongestFileName = 1_000;

    private readonly IReadOnlyList<Outline.FilePart> _files;
    private readonly int _maxChars;
    private readonly Stack<Scope> _outerScopes = [];
    private Scope _scope;

    private BlockReader(IReadOnlyList<Outline.FilePart> files, int maxChars)
    {
        _files = files;
        _maxChars = maxChars < 0 ? int.MaxValue : maxChars;
        _scope = new Scope(ScopeKind.File, new Flow(file: null, TextSink.NoPage, _maxChars), TextSink.NoFile);
    }

    private enum ScopeKind
    {
        File,

        /// <summary>An embedded file without a name, or a piece of its host. Its pages do not count.</summary>
        Piece,
        Note,
        Inset,
        Comment,
        Title,
    }

    /// <param name="text">The sink's plain text.</param>
    /// <param name="log">The sink's events.</param>
    /// <param name="files">The embedded files that the events refer to.</param>
    /// <param name="maxChars">The most characters that a writer will take; negative for no limit.</param>
    public static List<Block> Read(string text, EventLog log, IReadOnlyList<Outline.FilePart> files, int maxChars)
    {
        var reader = new BlockReader(files, maxChars);
        var eventTexts = log.Texts().AsSpan();
        var copiedUpTo = 0;
        foreach (var (position, kind, number, textLength) in log.Events)
        {
            var end = Math.Clamp(position, copiedUpTo, text.Length);
            reader.Append(text.AsSpan(copiedUpTo..end));
            copiedUpTo = end;
            if (kind is EventKind.Cut)
            {
                return reader.Finish();
            }

            reader.Handle(kind, number, eventTexts[..textLength]);
            eventTexts = eventTexts[textLength..];
        }

        reader.Append(text.AsSpan(copiedUpTo));
        return reader.Finish();
    }

    private void Append(ReadOnlySpan<char> text)
    {
        if (_scope.PlainOnlyDepth == 0 && !text.IsEmpty)
        {
            _scope.Flow.Append(text);
        }
    }

    private void Handle(EventKind kind, int number, ReadOnlySpan<char> text)
    {
        switch (kind)
        {
            case EventKind.PlainOnlyStart:
                StartPlainOnly(leavesOutFiles: number != 0);
                break;
            case EventKind.PlainOnlyEnd:
                EndPlainOnly();
                break;
            case EventKind.PageStart:
                if (_scope.Kind is ScopeKind.File)
                {
                    _scope.Flow.StartPage(number);
                }

                break;
            case EventKind.FileStart:
                StartFile(number);
                break;
            case EventKind.FileEnd:
                EndFile();
                break;
            case var _ when _scope.PlainOnlyDepth > 0:
                break; // Pages and files count within a plain-only stretch, and nothing else does.
            case EventKind.NoteStart or EventKind.InsetStart:
                StartAside(kind is EventKind.NoteStart ? ScopeKind.Note : ScopeKind.Inset);
                break;
            case EventKind.CommentStart or EventKind.TitleStart:
                StartAside(kind is EventKind.CommentStart ? ScopeKind.Comment : ScopeKind.Title);
                break;
            case EventKind.NoteEnd or EventKind.InsetEnd or EventKind.CommentEnd or EventKind.TitleEnd:
                EndAside();
                break;
            default:
                _scope.Flow.Handle(kind, number, text);
                break;
        }
    }

    private void StartPlainOnly(bool leavesOutFiles)
    {
        _scope.PlainOnlyDepth++;
        if (leavesOutFiles)
        {
            _scope.FilesAreLeftOutFrom ??= _scope.PlainOnlyDepth;
        }
    }

    private void EndPlainOnly()
    {
        _scope.PlainOnlyDepth = Math.Max(0, _scope.PlainOnlyDepth - 1);
        if (_scope.PlainOnlyDepth < _scope.FilesAreLeftOutFrom)
        {
            _scope.FilesAreLeftOutFrom = null;
        }
    }

    private void EndFile()
    {
        while (_scope.IsAside)
        {
            EndScope();
        }

        if (_outerScopes.Count > 0)
        {
            EndScope();
        }
    }

    private void StartFile(int index)
    {
        // A wrapper and the file in it are listed as one.
        var isNewFile = index != TextSink.NoFile && index != _scope.FileIndex;
        if (_scope.FilesAreLeftOutFrom is not null)
        {
            EnterWithinFile(ScopeKind.Piece);
            _scope.PlainOnlyDepth = 1;
            _scope.FilesAreLeftOutFrom = 1;
        }
        else if (isNewFile && NameOf(_files[index]) is { } name)
        {
            var file = new BlockFile(name, _scope.Flow.File);
            Enter(new Scope(ScopeKind.File, new Flow(file, TextSink.NoPage, _maxChars), index));
        }
        else
        {
            var isPlainOnly = index == TextSink.NoFile && _scope.PlainOnlyDepth > 0;
            EnterWithinFile(ScopeKind.Piece);
            _scope.PlainOnlyDepth = isPlainOnly ? 1 : 0;
        }
    }

    private static string? NameOf(Outline.FilePart file)
    {
        var line = new LineBuilder();
        line.Append(new CharacterBudget(LongestFileName).Take(file.Name), TextSink.NoPage);
        return line.Take()?.Text;
    }

    private void StartAside(ScopeKind kind)
    {
        if (_outerScopes.Count < MaxAsideDepth)
        {
            EnterWithinFile(kind);
            return;
        }

        _scope.IgnoredAsides++;
        _scope.Flow.Handle(EventKind.BlockBoundary, 0, []);
    }

    private void EndAside()
    {
        if (_scope.IgnoredAsides > 0)
        {
            _scope.IgnoredAsides--;
            _scope.Flow.Handle(EventKind.BlockBoundary, 0, []);
        }
        else if (_scope.IsAside)
        {
            EndScope();
        }
    }

    private void EnterWithinFile(ScopeKind kind) =>
        Enter(new Scope(kind, new Flow(_scope.Flow.File, _scope.Flow.Page, _maxChars), _scope.FileIndex));

    private void Enter(Scope scope)
    {
        _outerScopes.Push(_scope);
        _scope = scope;
    }

    private void EndScope()
    {
        var kind = _scope.Kind;
        var inner = _scope.Flow;
        _scope = _outerScopes.Pop();
        if (kind is ScopeKind.Note)
        {
            _scope.Flow.AddNote(inner);
        }
        else if (kind is ScopeKind.Inset)
        {
            _scope.Flow.AddInset(inner);
        }
        else if (kind is ScopeKind.Title)
        {
            _scope.Flow.AddTitle(inner);
        }
        else if (kind is ScopeKind.Piece or ScopeKind.Comment)
        {
            _scope.Flow.AddFile(inner.Finish());
        }
        else
        {
            _scope.Flow.AddFile(WithNameAsHeading(inner.Finish(), inner.File!));
        }
    }

    // A file without text, such as a picture, gets no heading.
    private static IEnumerable<Block> WithNameAsHeading(List<Block> blocks, BlockFile file)
    {
        var name = new Block(BlockKind.Heading, [new BlockLine(file.Name, TextSink.NoPage)], file)
        {
            Level = Block.FileNameLevel,
        };
        return blocks.Exists(block => block.Lines.Count > 0) ? blocks.Prepend(name) : [];
    }

    private List<Block> Finish()
    {
        while (_outerScopes.Count > 0)
        {
            EndScope();
        }

        return _scope.Flow.Finish();
    }

    private sealed record Scope(ScopeKind Kind, Flow Flow, int FileIndex)
    {
        public int PlainOnlyDepth { get; set; }

        /// <summary>The depth of the outermost plain-only stretch that leaves out embedded files too.</summary>
        public int? FilesAreLeftOutFrom { get; set; }

        public int IgnoredAsides { get; set; }

        public bool IsAside => Kind is not (ScopeKind.File or ScopeKind.Piece);
    }
}
