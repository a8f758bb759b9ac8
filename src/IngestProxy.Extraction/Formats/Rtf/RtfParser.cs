using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>
/// One pass through an RTF file. Groups are kept on a stack of its own, so nesting costs no call stack.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="context">Where its text and fields go.</param>
/// <param name="pages">Gets its page breaks.</param>
/// <param name="all">Gets every property.</param>
internal ref partial struct RtfParser(
    ReadOnlySpan<byte> file,
    ExtractionContext context,
    RecordedPages? pages,
    PropertyList? all = null
)
{
    // Deeper groups share the state of the last one, which bounds memory.
    private const int MaxSavedGroups = 4096;
    private const int LongestWord = 32;

    private readonly Stack<RtfGroup> _outer = new();
    private readonly RtfFonts _fonts = new();
    private readonly RtfInfo _info = new(context.Metadata, all);
    private readonly RtfBody _body = new(context.Text, context.Request.MaxChars);
    private readonly RtfWriter _fieldCode = new(new TextSink(FieldCodes.LongestCode));
    private readonly bool _endsWithBrace = file.TrimEnd("\0\r\n "u8).EndsWith((byte)'}');
    private readonly bool _needsText = context.Request.Fields.NeedsText;
    private RtfStructure? _structure;
    private RtfLexer _lexer = new(file);
    private RtfGroup _group = new() { FallbackLength = 1 };
    private int _depth,
        _fallbackLeft;
    private bool _isAtGroupStart,
        _isIgnorable,
        _skipsNextGroup,
        _shapeHadText;

    public void Read()
    {
        if (context.Text.WantsPages)
        {
            _structure = new RtfStructure(context.Text, _fonts, pages);
        }

        Span<char> word = stackalloc char[LongestWord];
        for (RtfToken token; !context.Text.IsFull && (token = _lexer.Next()) is not RtfToken.End; )
        {
            context.Budget.ReportProgress();
            if (token is RtfToken.GroupStart)
            {
                OpenGroup();
            }
            else if (token is RtfToken.GroupEnd && !CloseGroup())
            {
                break;
            }
            else if (token is RtfToken.Text)
            {
                WriteText(_lexer.Value);
            }
            else if (token is RtfToken.Byte)
            {
                WriteText([(byte)_lexer.Parameter.GetValueOrDefault()]);
            }
            else if (token is RtfToken.Control)
            {
                Obey(NameOfControl(word), _lexer.Parameter);
            }

            _isAtGroupStart = token is RtfToken.GroupStart;
        }

        _info.Complete();
        if (!_needsText)
        {
            return;
        }

        if (!context.Text.IsFull && HasLostText)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        _body.WriteAsides();
        _structure?.Finish();
        context.Text.EndBlock();
    }

    // Some writers leave out the last brace. One brace too many ends the document before its text does.
    private readonly bool HasLostText =>
        _depth > 1 || (_depth == 1 && !_endsWithBrace) || _lexer.Rest.IndexOf("\\par"u8) >= 0;

    private readonly ReadOnlySpan<char> NameOfControl(Span<char> room) =>
        Ascii.ToUtf16(_lexer.Value, room, out var length) is OperationStatus.Done ? room[..length] : [];

    private void OpenGroup()
    {
        if (_depth++ < MaxSavedGroups)
        {
            _outer.Push(_group);
        }

        _group.Separator = null;
        _structure?.OpenGroup();
        _fallbackLeft = 0;
        if (_skipsNextGroup)
        {
            _lexer.SkipGroup();
        }

        _isIgnorable = _skipsNextGroup = false;
    }

    /// <returns>Whether the document goes on.</returns>
    private bool CloseGroup()
    {
        if (_group.Separator is { } separator)
        {
            Separate(separator);
        }

        _structure?.CloseGroup();
        var closed = _group;
        if (--_depth < MaxSavedGroups && _outer.TryPop(out var outer))
        {
            _group = outer;
        }

        if (closed.Destination is RtfDestination.Property && _group.Destination is not RtfDestination.Property)
        {
            _info.Complete();
        }

        if (closed.Destination is RtfDestination.FieldCode && _group.Destination is RtfDestination.Body)
        {
            ShowField();
        }

        _fallbackLeft = 0;
        _isIgnorable = _skipsNextGroup = false;
        return _depth > 0 && (_needsText || all is not null || !closed.IsInInfo || _group.IsInInfo);
    }

    // Word stores no result for a sign or for a word with a reading, but draws it from the code.
    private void ShowField()
    {
        var code = _fieldCode.Text.ToString();
        _structure?.StartResult(code);
        if (FieldCodes.CharactersOf(code) is not var (text, reading))
        {
            return;
        }

        foreach (var character in text)
        {
            StartText()?.Write(character);
        }

        if (!_group.IsRemoved)
        {
            _body.AddReading(reading);
        }

        _group.SkipsFieldResult = true;
    }

    private void Obey(scoped ReadOnlySpan<char> word, int? parameter)
    {
        var isIgnorable = _isIgnorable;

        // Further on in a group, StarOffice writes it before mere styles.
        _isIgnorable = word is "*" && _isAtGroupStart;
        if (_isIgnorable || TryStartDestination(word, parameter))
        {
            return;
        }

        var isData = RtfWords.StartsData(word) || (_group.IsInEquation && RtfWords.StartsEquationProperties(word));
        if (isIgnorable || isData)
        {
            SkipGroup(word);
        }
        else if (RtfWords.CharacterOf(word) is not { } character)
        {
            SetState(word, parameter);
        }
        else if (character == '\n')
        {
            EndLine(word);
        }
        else if (_fallbackLeft > 0)
        {
            _fallbackLeft--;
        }
        else
        {
            StartText()?.Write(character);
        }
    }

    private void SkipGroup(scoped ReadOnlySpan<char> word)
    {
        var rest = _lexer.Rest;
        _lexer.SkipGroup();
        if (!_group.IsRemoved)
        {
            _structure?.ReadSkipped(word, rest[..^_lexer.Rest.Length]);
        }
    }

    private bool TryStartDestination(scoped ReadOnlySpan<char> word, int? parameter)
    {
        switch (word)
        {
            case "fonttbl":
                _group.Destination = RtfDestination.FontTable;
                return true;
            case "fldinst" when _group.Destination is RtfDestination.Body && _needsText:
                _fieldCode.Text.Clear();
                _group.Destination = RtfDestination.FieldCode;
                return true;
            case "fldrslt" when _group.SkipsFieldResult:
                _lexer.SkipGroup();
                return true;
            case "moMathPara" or "moMath":
                _group.IsInEquation = true;
                _group.Separator = ' ';
                return true;
            case "me" when _group.IsInEquation: // A row, a cell or an argument.
                Separate(' ');
                return true;
            case "do":
                _group.Destination = RtfDestination.Silent;
                return true;
            case "shpinst":
                _group.Destination = RtfDestination.Silent;
                _shapeHadText = false;
                return true;
            case "info":
            case "userprops" when all is not null:
                _group.Destination = RtfDestination.Silent;
                _group.IsInInfo = true;
                return true;
            case "shprslt": // The same shape again, for older readers.
                if (_shapeHadText)
                {
                    _lexer.SkipGroup();
                }

                return true;
            case "upr" or "ud": // The same text twice: in the code page, then in Unicode.
                _skipsNextGroup = word is "upr";
                return true;
            case "objdata" when context.FollowsEmbedded || context.ListsEmbedded:
                if (context.FollowsEmbedded)
                {
                    _body.Writer.Separate('\n');
                }

                RtfObject.Extract(ref _lexer, context);
                CloseGroup();
                return true;
        }

        if (_group.IsInInfo)
        {
            if (!_info.Read(word, parameter))
            {
                return false;
            }

            _group.Destination = RtfDestination.Property;
            return true;
        }

        if (RtfWords.SeparatorOfStory(word) is not { } separator)
        {
            return false;
        }

        _structure?.StartStory(word, _group.IsRemoved);
        _shapeHadText |= word is "shptxt";
        _group = _group with { Destination = RtfDestination.Body, Separator = separator };
        _group.IsListItem = _group.IsDropCap = false;
        Separate(separator);
        return true;
    }

    private void SetState(scoped ReadOnlySpan<char> word, int? parameter)
    {
        _structure?.Obey(word, parameter, _group.IsRemoved);
        switch (word)
        {
            case "u" when parameter is { } unit:
                var character = (char)unit;
                var symbols = SymbolFont.IsPrivateUse(character) ? _fonts.SymbolsOf(_group.Font) : null;
                StartText()?.Write(symbols?.Map(character) ?? character);
                _fallbackLeft = _group.FallbackLength;
                break;
            case "uc":
                _group.FallbackLength = Math.Max(0, parameter ?? 1);
                break;
            case "f":
                _group.Font = parameter;
                break;
            case "plain":
                _group.Font = null;
                _group.IsRemoved = false;
                break;
            case "deleted" or "mvf":
                _group.IsRemoved = parameter != 0;
                break;
            case "ls":
                _group.IsListItem = parameter > 0;
                break;
            case "dropcapt" or "dropcapli":
                _group.IsDropCap = parameter > 0;
                break;
            case "pard":
                _group.IsListItem = _group.IsDropCap = false;
                break;
            case "sect" or "row" or "nestrow":
                Separate('\n');
                break;
            default:
                _fonts.Read(word, parameter, _group.Font);
                break;
        }
    }
}
