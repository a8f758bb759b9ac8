using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Makes the words of a page from the glyphs and lines that the plain text was written from.</summary>
internal static class GlyphWords
{
    // A row of at least this many dots only leads the eye to a number.
    private const int FewestLeaderDots = 5;

    // A fuller page is not laid out.
    private const int MostCharacters = 200_000,
        MostLines = 12_000;

    private const int CharactersPerWord = 5;
    private const CharacterTraits StartsWord = CharacterTraits.AfterSpace | CharacterTraits.AfterGap;

    public static LayoutPage Read(int number, PageText source)
    {
        var text = source.Lines.Text;
        var lines = source.Lines.Lines;
        var hasRightToLeft = BidiLine.HasRightToLeft(text);
        var isPlain = text.Length > MostCharacters || lines.Length > MostLines || source.Glyphs.Count().IsGarbage;
        var page = new LayoutPage(number)
        {
            Text = text.ToString(),
            Words = new List<Word>(lines.Length + (isPlain ? 0 : text.Length / CharactersPerWord)),
            Lines = new List<SourceLine>(lines.Length),
            IsPlain = isPlain,
            Frame = new PageFrame(MainTurns(lines), hasRightToLeft && IsMostlyRightToLeft(text)),
        };
        var hasLeaders = text.IndexOf("....") >= 0 || text.IndexOf(". . . .") >= 0 || text.IndexOf("……") >= 0;
        foreach (ref readonly var line in lines)
        {
            var first = page.Words.Count;
            var runs = source.Glyphs.Runs.Slice(line.FirstRun, line.RunCount);
            var isLevel = line.Turns == page.Frame.Turns && !runs[0].IsSlanted;
            var isReordered = hasRightToLeft && BidiLine.HasRightToLeft(source.Lines.TextOf(line));
            if (isPlain || !isLevel || isReordered)
            {
                AddWhole(page, line, runs[0], isLevel);
            }
            else
            {
                AddWords(page, source.Glyphs, runs, line.TextStart, hasLeaders);
            }

            var count = page.Words.Count - first;
            var kind = isLevel ? LineKind.Level : LineKind.Turned;
            if (count > 0)
            {
                page.Lines.Add(new SourceLine(first, count, line.StartsParagraph, kind));
            }
        }

        return page;
    }

    public static bool IsMostlyRightToLeft(ReadOnlySpan<char> text)
    {
        var lead = 0;
        foreach (var character in text)
        {
            if (char.IsLetter(character))
            {
                lead += BidiLine.IsRightToLeft(character) ? 1 : -1;
            }
        }

        return lead > 0;
    }

    private static int MainTurns(ReadOnlySpan<TextLine> lines)
    {
        Span<int> lengths = stackalloc int[4];
        foreach (ref readonly var line in lines)
        {
            lengths[line.Turns] += line.TextLength;
        }

        var most = 0;
        for (var turns = 1; turns < lengths.Length; turns++)
        {
            most = lengths[turns] > lengths[most] ? turns : most;
        }

        return most;
    }

    private static void AddWhole(LayoutPage page, in TextLine line, in GlyphRun run, bool isLevel)
    {
        var box = page.Frame.BoxOf(line.Start, line.Baseline, line.End, line.Baseline + line.Size, line.Turns);
        page.Words.Add(
            new Word
            {
                Start = line.TextStart,
                Length = line.TextLength,
                Left = box.Left,
                Right = box.Right,
                Baseline = isLevel ? box.Bottom : box.CenterY,
                Size = line.Size,
                Look = run.Look,
                MarkedContent = run.MarkedContent,
            }
        );
    }

    // This follows how PageLines writes a line: a space before each word, and a mark after its letter.
    private static void AddWords(
        LayoutPage page,
        PageGlyphs glyphs,
        ReadOnlySpan<GlyphRun> runs,
        int at,
        bool hasLeaders
    )
    {
        var word = default(Word);
        var mainLength = 0;
        var lineStart = at;
        var leaderLeft = 0;
        var rest = glyphs.CharactersOf(runs);
        foreach (ref readonly var run in runs)
        {
            // A piece is the characters of one word that one run draws.
            for (int left = run.Count, count; left > 0; left -= count, rest = rest[count..])
            {
                if (rest[0].Is(StartsWord) && at > lineStart)
                {
                    at++;
                    if (!rest[0].Is(CharacterTraits.SharesGlyph))
                    {
                        End(page, ref word);
                    }
                }

                var start = at;
                (count, var length) = MeasurePiece(rest[..left], endsAtDot: hasLeaders);
                at += length;
                if (hasLeaders && (leaderLeft > 0 || (leaderLeft = LeaderLength(rest)) > 0))
                {
                    leaderLeft--;
                    End(page, ref word);
                    continue;
                }

                if (word.Length == 0)
                {
                    (word.Start, word.Left, word.Right, mainLength) = (start, rest[0].Start, rest[0].End, 0);
                }

                (word.Length, word.Right) = (at - word.Start, float.MaxNative(word.Right, rest[count - 1].End));

                // A word has the size and the look of its longest piece.
                if (count <= mainLength)
                {
                    continue;
                }

                word.Baseline = -run.Baseline;
                word.Size = run.Size;
                word.Look = run.Look;
                word.MarkedContent = run.MarkedContent;
                mainLength = count;
            }
        }

        End(page, ref word);
    }

    /// <returns>The characters up to the next word, and the length of their text. A dot may be a piece alone.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Count, int Length) MeasurePiece(ReadOnlySpan<PlacedCharacter> rest, bool endsAtDot)
    {
        var count = 1;
        var marks = rest[0].Mark == '\0' ? 0 : 1;
        if (endsAtDot && IsDot(rest[0]))
        {
            return (count, count + marks);
        }

        foreach (ref readonly var character in rest[1..])
        {
            if (character.Is(StartsWord) || (endsAtDot && IsDot(character)))
            {
                break;
            }

            if (character.Mark != '\0')
            {
                marks++;
            }

            count++;
        }

        return (count, count + marks);
    }

    private static bool IsDot(in PlacedCharacter character) => character.Value is '.' or '…';

    private static int LeaderLength(ReadOnlySpan<PlacedCharacter> rest)
    {
        var length = 0;
        var dots = 0;
        for (; length < rest.Length && IsDot(rest[length]); length++)
        {
            dots += rest[length].Value == '.' ? 1 : 2;
        }

        return dots >= FewestLeaderDots ? length : 0;
    }

    private static void End(LayoutPage page, ref Word word)
    {
        if (word.Length == 0)
        {
            return;
        }

        if (page.Frame.IsMirrored)
        {
            (word.Left, word.Right) = (-word.Right, -word.Left);
        }

        page.Words.Add(word);
        word.Length = 0;
    }
}
