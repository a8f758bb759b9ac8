using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Cuts a file's blocks into passages.</summary>
internal sealed class PassageWriter
{
    // What is tried on a line of which no sentence fits. Markup is given up before a word is cut.
    private static readonly (BreakKind Kind, PartForm Form)[] WorseCuts =
    [
        (BreakKind.FullStop, PartForm.Own),
        (BreakKind.Word, PartForm.Own),
        (BreakKind.Word, PartForm.WithoutLinks),
    ];

    private static readonly (BreakKind Kind, PartForm Form)[] LastCuts =
    [
        (BreakKind.Sentence, PartForm.Paragraph),
        (BreakKind.Word, PartForm.Paragraph),
        (BreakKind.Character, PartForm.Own),
        (BreakKind.Character, PartForm.Paragraph),
    ];

    private readonly PassageOptions _options;
    private readonly MarkdownBuilder _text,
        _scratch;
    private readonly HeadingTrail _headings = new();
    private readonly List<Passage> _passages = [];
    private readonly int _mostPassages;
    private List<PlacedLine> _lines = [];
    private long _room;
    private bool _startsInSentence,
        _endsInSentence,
        _isCut;

    private PassageWriter(PassageOptions options, int maxChars, int mostPassages)
    {
        _options = options;
        _room = maxChars < 0 ? long.MaxValue : maxChars;
        _mostPassages = mostPassages;
        _text = new MarkdownBuilder(options.MaxChars);
        _scratch = new MarkdownBuilder(options.MaxChars);
    }

    private bool HasBody => _lines is [.., { Block.Kind: not BlockKind.Heading }];

    /// <param name="blocks">In reading order.</param>
    /// <param name="options">How to cut them.</param>
    /// <param name="maxChars">For all strings of all passages together; negative for no limit.</param>
    /// <param name="mostPassages">How many there may be.</param>
    public static (List<Passage> Passages, bool IsCut) Write(
        List<Block> blocks,
        PassageOptions options,
        int maxChars,
        int mostPassages
    )
    {
        var writer = new PassageWriter(options, maxChars, mostPassages);
        foreach (var block in blocks.TakeWhile(_ => !writer._isCut))
        {
            writer.Add(block);
        }

        writer.EndPassage();
        return (writer._passages, writer._isCut);
    }

    private void Add(Block block)
    {
        if (_lines is [.., { Block: var last }] && last.File != block.File)
        {
            var isArchivesName =
                last is { Kind: BlockKind.Heading, Level: Block.FileNameLevel } && block.File?.Host == last.File;
            if (!isArchivesName)
            {
                EndPassage();
            }
        }

        if (block.Kind is BlockKind.SectionStart)
        {
            var hasOnlyFileNames = _lines.TrueForAll(line =>
                line.Block is { Kind: BlockKind.Heading, Level: Block.FileNameLevel }
            );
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
        else if (!TryAdd(block) && !(HasBody && FitsAlone(block) && TryInNextPassage(() => TryAdd(block))))
        {
            for (var index = 0; index < block.Lines.Count && !_isCut; index++)
            {
                AddLine(PlacedLine.Of(block, index));
            }
        }
    }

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
        _scratch.Clear();
        return _scratch.TryAppend(block);
    }

    private bool FitsAlone(PlacedLine line)
    {
        _scratch.Clear();
        return _scratch.TryAppend(line);
    }

    private void AddLine(PlacedLine line)
    {
        // A header is written with the row after it, so that it never ends a passage.
        var isRow = line.Block.Kind is BlockKind.Table;
        if (isRow && line is { IsFirst: true, Block.Lines.Count: > 1 } && FitsUnderHeader(PlacedLine.Of(line.Block, 1)))
        {
            return;
        }

        var cutter = new LineCutter(line);
        bool TryRest() => Note(cutter.AppendRest(_text), cutter);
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
        _scratch.Clear();
        return new LineCutter(row).AppendPart(_scratch, BreakKind.Word, PartForm.WithoutLinks) is not null;
    }

    private void AddPart(LineCutter cutter, bool startsPassage)
    {
        bool Try((BreakKind Kind, PartForm Form) cut) => Note(cutter.AppendPart(_text, cut.Kind, cut.Form), cutter);
        bool TrySentences() => Try((BreakKind.Sentence, PartForm.Own));

        if (!startsPassage && TrySentences())
        {
            return;
        }

        if ((startsPassage || HasBody) && TryInNextPassage(TrySentences))
        {
            return;
        }

        if (WorseCuts.Any(Try))
        {
            return;
        }

        // The passage is empty or has only headings. Those end it only if the next word then has room.
        if (_lines.Count > 0 && (cutter.NextWordLength() <= _options.MaxChars || !LastCuts.Any(Try)))
        {
            EndPassage();
        }
        else if (_lines.Count == 0 && !LastCuts.Any(Try))
        {
            throw new InvalidOperationException("No character fits a passage.");
        }
    }

    private bool Note(PlacedLine? written, LineCutter cutter)
    {
        if (written is not { } line)
        {
            return false;
        }

        _lines.Add(line);
        _endsInSentence = !cutter.IsAtSentenceStart;
        return true;
    }

    /// <summary>Ends the passage, and starts the next with as much overlap as leaves room for what is added.</summary>
    /// <returns>False if that has no room even in an empty passage, which is then the open one.</returns>
    private bool TryInNextPassage(Func<bool> tryAdd)
    {
        var previous = _lines;
        var startedInSentence = _startsInSentence;
        EndPassage();
        if (_options.Overlap > 0 && !_startsInSentence)
        {
            foreach (var choice in Overlap.Choices(previous, startedInSentence, _options.Overlap))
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

        _isCut |= _passages.Count == _mostPassages;
        if (!_isCut)
        {
            AddWithinLimit(_lines[^1].Block.File);
        }

        _text.Clear();
        _lines = [];
        _startsInSentence = _endsInSentence;
        _endsInSentence = false;
    }

    private void AddWithinLimit(BlockFile? file)
    {
        var lines = _lines;
        var passage = new Passage(_text.ToString(), _headings.Above(file), null, null, file?.Name);
        var excess = passage.Length() - _room;
        if (excess > 0)
        {
            var shorter = new MarkdownBuilder((int)Math.Max(0, passage.Text.Length - excess));
            MarkdownWriter.Fill(shorter, _lines, written: lines = []);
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

    // A footnote may be of an earlier page than the paragraph before it.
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
                (first, last) = (Math.Min(first, page), Math.Max(last, page));
            }
        }
    }
}
