using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>One pass through an RTF file. Groups are kept on a stack of its own, so nesting costs no call stack.</summary>
/// <param name="file">The file.</param>
/// <param name="context">Where its text and fields go.</param>
/// <param name="all">Gets every property.</param>
internal ref struct RtfParser(ReadOnlySpan<byte> file, ExtractionContext context, PropertyList? all = null)
{
    // Deeper groups share the state of the last one, which bounds memory.
    private const int MaxSavedGroups = 4096;
    private const int LongestWord = 32;

    private readonly Stack<RtfGroup> _outer = new();
    private readonly RtfFonts _fonts = new();
    private readonly RtfInfo _info = new(context.Metadata, all);
    private readonly RtfWriter _body = new(context.Text);
    private readonly bool _needsText = context.Request.Fields.NeedsText;
    private RtfLexer _lexer = new(file);
    private RtfGroup _group = new() { FallbackLength = 1 };
    private int _depth, _fallbackLeft;
    private bool _isAtGroupStart, _isIgnorable, _skipsNextGroup, _shapeHadText;

    public void Read()
    {
        Span<char> word = stackalloc char[LongestWord];
        for (RtfToken token; !context.Text.IsFull && (token = _lexer.Next()) is not RtfToken.End;)
        {
            context.Budget.ReportProgress();
            if (token is RtfToken.GroupStart) OpenGroup();
            else if (token is RtfToken.GroupEnd && !CloseGroup()) break;
            else if (token is RtfToken.Text) WriteText(_lexer.Value);
            else if (token is RtfToken.Byte) WriteText([(byte)_lexer.Parameter.GetValueOrDefault()]);
            else if (token is RtfToken.Control) Obey(NameOfControl(word), _lexer.Parameter);
            _isAtGroupStart = token is RtfToken.GroupStart;
        }

        _info.Complete();
        if (_needsText) context.Text.EndBlock();
    }

    private readonly ReadOnlySpan<char> NameOfControl(Span<char> room) =>
        Ascii.ToUtf16(_lexer.Value, room, out var length) is OperationStatus.Done ? room[..length] : [];

    private void OpenGroup()
    {
        if (_depth++ < MaxSavedGroups) _outer.Push(_group);
        _group.Separator = null;
        _fallbackLeft = 0;
        if (_skipsNextGroup) _lexer.SkipGroup();
        _isIgnorable = _skipsNextGroup = false;
    }

    /// <returns>Whether the document goes on.</returns>
    private bool CloseGroup()
    {
        if (_group.Separator is { } separator) Separate(separator);
        var closed = _group;
        if (--_depth < MaxSavedGroups && _outer.TryPop(out var outer)) _group = outer;
        if (closed.Destination is RtfDestination.Property && _group.Destination is not RtfDestination.Property) _info.Complete();
        _fallbackLeft = 0;
        _isIgnorable = _skipsNextGroup = false;
        return _depth > 0 && (_needsText || all is not null || !closed.IsInInfo || _group.IsInInfo);
    }

    private void Obey(scoped ReadOnlySpan<char> word, int? parameter)
    {
        var isIgnorable = _isIgnorable;
        _isIgnorable = word is "*" && _isAtGroupStart; // Further on in a group, StarOffice writes it before mere styles.
        if (_isIgnorable || TryStartDestination(word, parameter)) return;

        if (isIgnorable || RtfWords.StartsData(word)) _lexer.SkipGroup();
        else if (RtfWords.CharacterOf(word) is not { } character) SetState(word, parameter);
        else if (character == '\n') EndLine();
        else if (_fallbackLeft > 0) _fallbackLeft--;
        else StartText()?.Write(character);
    }

    private bool TryStartDestination(scoped ReadOnlySpan<char> word, int? parameter)
    {
        switch (word)
        {
            case "fonttbl" or "do":
                _group.Destination = RtfDestination.Silent;
                return true;
            case "shpinst":
                (_group.Destination, _shapeHadText) = (RtfDestination.Silent, false);
                return true;
            case "info":
            case "userprops" when all is not null:
                (_group.Destination, _group.IsInInfo) = (RtfDestination.Silent, true);
                return true;
            case "shprslt": // The same shape again, for older readers.
                if (_shapeHadText) _lexer.SkipGroup();
                return true;
            case "upr" or "ud": // The same text twice: in the code page, then in Unicode.
                _skipsNextGroup = word is "upr";
                return true;
            case "objdata" when context.FollowsEmbedded || context.ListsEmbedded:
                if (context.FollowsEmbedded) _body.Separate('\n');
                RtfObject.Extract(ref _lexer, context);
                CloseGroup();
                return true;
        }

        if (_group.IsInInfo)
        {
            if (!_info.Read(word, parameter)) return false;
            _group.Destination = RtfDestination.Property;
            return true;
        }

        if (RtfWords.SeparatorOfStory(word) is not { } separator) return false;
        _shapeHadText |= word is "shptxt";
        _group = _group with { Destination = RtfDestination.Body, Separator = separator, IsListItem = false };
        Separate(separator);
        return true;
    }

    private void SetState(scoped ReadOnlySpan<char> word, int? parameter)
    {
        switch (word)
        {
            case "u" when parameter is { } unit:
                StartText()?.Write((char)unit);
                _fallbackLeft = _group.FallbackLength;
                break;
            case "uc":
                _group.FallbackLength = Math.Max(0, parameter ?? 1);
                break;
            case "f" or "plain":
                _group.Font = parameter;
                break;
            case "ls" or "pard":
                _group.IsListItem = parameter > 0;
                break;
            case "sect" or "row" or "nestrow":
                Separate('\n');
                break;
            default:
                _fonts.Read(word, parameter, _group.Font);
                break;
        }
    }

    private void EndLine()
    {
        _fallbackLeft = 0;
        Writer?.Write('\n');
    }

    private void WriteText(scoped ReadOnlySpan<byte> bytes)
    {
        var skipped = Math.Min(_fallbackLeft, bytes.Length);
        _fallbackLeft -= skipped;
        if (skipped == bytes.Length) return;
        StartText()?.Write(bytes[skipped..], _group is { IsInInfo: true, Font: null } ? _fonts.Document : _fonts[_group.Font]);
    }

    private readonly RtfWriter? Writer => _group.Destination switch
    {
        RtfDestination.Body when _needsText => _body,
        RtfDestination.Property => _info.Value,
        _ => null,
    };

    // Tika indents a list's item, and leaves out its label.
    private readonly RtfWriter? StartText()
    {
        var writer = Writer;
        if (_group.IsListItem && writer == _body && _body.IsAtLineStart) _body.Write('\t');
        return writer;
    }

    private readonly void Separate(char separator) => Writer?.Separate(separator);
}
