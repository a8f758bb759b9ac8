using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Cuts a file's blocks into passages.</summary>
internal sealed class PassageWriter
{
    // These cuts, and then those of the next list, are tried on a line of which no sentence fits. Markup is given up
    // before a word is cut.
    private static readonly (BreakKind Kind, PartForm Form)[] CutsWithinSentence =
    [
        (BreakKind.FullStop, PartForm.Original),
        (BreakKind.Word, PartForm.Original),
        (BreakKind.Word, PartForm.WithoutLinks),
    ];

    private static readonly (BreakKind Kind, PartForm Form)[] LastResortCuts =
    [
        (BreakKind.Sentence, PartForm.Paragraph),
        (BreakKind.Word, PartForm.Paragraph),
        (BreakKind.Character, PartForm.Original),
        (BreakKind.Character, PartForm.Paragraph),
    ];

    private readonly PassageOptions _options;
    private readonly MarkdownBuilder _text;

    // This builder is only for trying whether something would fit an empty passage.
    private readonly MarkdownBuilder _fitTester;
    private readonly HeadingTrail _headings = new();
    private readonly List<Passage> _passages = [];
    private readonly int _maxPassages;
    private List<PlacedLine> _lines = [];
    private long _room;
    private bool _startsMidSentence;
    private bool _endsMidSentence;
    private bool _isCut;

    private PassageWriter(PassageOptions options, int maxChars, int maxPassages)
    {
        _options = options;
        _room = maxChars < 0 ? long.MaxValue : maxChars;
        _maxPassages = maxPassages;
        _text = new MarkdownBuilder(options.MaxChars);
        _fitTester = new MarkdownBuilder(options.MaxChars);
    }

    private bool HasBody => _lines is [.., { Block.Kind: not BlockKind.Heading }];

    /// <param name="blocks">The blocks, in reading order.</param>
    /// <param name="options">How to cut the blocks.</param>
    /// <param name="maxChars">The limit on all strings of all passages together; negative for none.</param>
    /// <param name="maxPassages">The limit on the number of passages.</param>
    public static (List<Passage> Passages, bool IsCut) Write(
        List<Block> blocks,
        PassageOptions options,
        int maxChars,
        int maxPassages
    )
    {
        var writer = new PassageWriter(options, maxChars, maxPassages);
        foreach (var block in blocks.TakeWhile(_ => !writer._isCut))
        {
            writer.Add(block);
        }

        writer.EndPassage();
        return (writer._passages, writer._isCut);
    }

    private static bool IsFileName(Block block) => block is { Kind: BlockKind.Heading, Level: Block.FileNameLevel };

    private void Add(Block block)
    {
        if (_lines is [.., { Block: var last }] && last.File != block.File)
        {
            // An archive's name stays in one passage with its first file.
            var isNameOfHost = IsFileName(last) && block.File?.Host == last.File;
            if (!isNameOfHost)
            {
                EndPassage();
            }
        }

        if (block.Kind is BlockKind.SectionStart)
        {
            var hasOnlyFileNames = _lines.TrueForAll(line => IsFileName(line.Block));
            if (!hasOnlyFileNames)
            {
                EndPassage();
            }

            _headings.Clear(block.File);
        }
        else if (block.Kind is BlockKind.Heading)
        {
            AddHeading(block);
        }
        else if (!TryAddWhole(block))
        {
            for (var index = 0; index < block.Lines.Count && !_isCut; index++)
            {
                AddLine(PlacedLine.Of(block, index));
            }
        }
    }

    // Adds a block to the open passage, or else to the next one if it fits there whole.
    private bool TryAddWhole(Block block) =>
        TryAdd(block) || (HasBody && FitsAlone(block) && TryInNextPassage(() => TryAdd(block)));

    // Headings that follow each other start one passage together.
    private void AddHeading(Block heading)
    {
        if (HasBody)
        {
            EndPassage();
        }

        var isAdded = TryAdd(heading);
        if (!isAdded)
        {
            EndPassage();
        }

        _headings.Add(heading);
        if (!isAdded)
        {
            AddLine(PlacedLine.Of(heading, 0));
        }
    }

    private bool TryAdd(Block block)
    {
        if (!_text.TryAppend(block))
        {
            return false;
        }

        for (var index = 0; index < block.Lines.Count; index++)
        {
            _lines.Add(PlacedLine.Of(block, index));
        }

        return true;
    }

    private bool FitsAlone(Block block)
    {
        _fitTester.Clear();
        return _fitTester.TryAppend(block);
    }

    private bool FitsAlone(PlacedLine line)
    {
        _fitTester.Clear();
        return _fitTester.TryAppend(line);
    }

    private void AddLine(PlacedLine line)
    {
        // A header is written with the row after it, so that it never ends a passage.
        var isRow = line.Block.Kind is BlockKind.Table;
        var isHeaderOfRows = isRow && line.IsFirst && line.Block.Lines.Count > 1;
        if (isHeaderOfRows && FitsUnderHeader(PlacedLine.Of(line.Block, 1)))
        {
            return;
        }

        var cutter = new LineCutter(line);
        bool TryRest() => RecordPart(cutter.AppendRest(_text), cutter);
        if (TryRest() || (HasBody && FitsAlone(line) && TryInNextPassage(TryRest)))
        {
            return;
        }

        if (isRow && !FitsUnderHeader(line))
        {
            Add(line.AsWords().Block);
            return;
        }

        // An empty line of preformatted text that has no room is not worth a passage.
        if (line.Line.Text.Length == 0)
        {
            return;
        }

        var startsPassage = HasBody && !line.Block.IsProse;
        while (!cutter.IsDone && !_isCut)
        {
            AddPart(cutter, startsPassage);
            startsPassage = true;
        }
    }

    // Whether at least the first word of a row has room in a passage with its table's header.
    private bool FitsUnderHeader(PlacedLine row)
    {
        _fitTester.Clear();
        return new LineCutter(row).AppendPart(_fitTester, BreakKind.Word, PartForm.WithoutLinks) is not null;
    }

    private void AddPart(LineCutter cutter, bool startsPassage)
    {
        bool Try((BreakKind Kind, PartForm Form) cut) =>
            RecordPart(cutter.AppendPart(_text, cut.Kind, cut.Form), cutter);
        bool TrySentences() => Try((BreakKind.Sentence, PartForm.Original));

        if (!startsPassage && TrySentences())
        {
            return;
        }

        if ((startsPassage || HasBody) && TryInNextPassage(TrySentences))
        {
            return;
        }

        if (CutsWithinSentence.Any(Try))
        {
            return;
        }

        // The passage is empty or has only headings. Headings alone end it if the next word would then have room.
        var hasHeadings = _lines.Count > 0;
        if (hasHeadings && cutter.NextWordLength() <= _options.MaxChars)
        {
            EndPassage();
            return;
        }

        if (LastResortCuts.Any(Try))
        {
            return;
        }

        if (!hasHeadings)
        {
            throw new InvalidOperationException("No character fits a passage.");
        }

        EndPassage();
    }

    private bool RecordPart(PlacedLine? written, LineCutter cutter)
    {
        if (written is not { } line)
        {
            return false;
        }

        _lines.Add(line);
        _endsMidSentence = !cutter.IsAtSentenceStart;
        return true;
    }

    /// <summary>Ends the passage, and starts the next with as much overlap as leaves room for what is added.</summary>
    /// <returns>
    /// False if <paramref name="tryAdd"/> fails even in an empty passage, which is then the open one.
    /// </returns>
    private bool TryInNextPassage(Func<bool> tryAdd)
    {
        var previous = _lines;
        var startedMidSentence = _startsMidSentence;
        EndPassage();
        if (_options.Overlap > 0 && !_startsMidSentence)
        {
            foreach (var choice in Overlap.Choices(previous, startedMidSentence, _options.Overlap))
            {
                _lines = choice;
                var isRepeated = choice.TrueForAll(_text.TryAppend);
                if (isRepeated && _text.Length <= _options.Overlap && tryAdd())
                {
                    return true;
                }

                _text.Clear();
                _lines = [];
            }
        }

        return tryAdd();
    }

    private void EndPassage()
    {
        if (_lines.Count == 0)
        {
            return;
        }

        _isCut |= _passages.Count == _maxPassages;
        if (!_isCut)
        {
            AddWithinLimit(_lines[^1].Block.File);
        }

        _text.Clear();
        _lines = [];
        _startsMidSentence = _endsMidSentence;
        _endsMidSentence = false;
    }

    private void AddWithinLimit(BlockFile? file)
    {
        var lines = _lines;
        var passage = new Passage(_text.ToString(), _headings.Above(file), null, null, file?.Name);
        var excess = passage.Length() - _room;
        if (excess > 0)
        {
            var shorter = new MarkdownBuilder((int)Math.Max(0, passage.Text.Length - excess));
            lines = [];
            MarkdownWriter.Fill(shorter, _lines, written: lines);
            passage = passage with { Text = shorter.ToString() };
            _isCut = true;
        }

        var (first, last) = PagesOf(lines);
        if (passage.Text.Length > 0)
        {
            _passages.Add(passage with { Page = first, PageEnd = last });
        }

        _room -= passage.Length();
    }

    // The pages need not rise: a footnote may belong to an earlier page than the paragraph before it.
    private static (int? First, int? Last) PagesOf(List<PlacedLine> lines)
    {
        var first = int.MaxValue;
        var last = TextSink.NoPage;
        foreach (var (_, line, _) in lines)
        {
            Include(line.Page);
            foreach (var pageBreak in line.PageBreaks)
            {
                Include(pageBreak.Page);
            }
        }

        return last == TextSink.NoPage ? (null, null) : (first, last);

        void Include(int page)
        {
            if (page != TextSink.NoPage)
            {
                first = Math.Min(first, page);
                last = Math.Max(last, page);
            }
        }
    }
}
