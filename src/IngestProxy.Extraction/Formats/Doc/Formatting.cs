using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// What the pages of character and paragraph properties ([MS-DOC] 2.4.6) and the styles say about the text.
/// </summary>
internal sealed class Formatting
{
    private const int PageLength = 512,
        MostBaseStyles = 16;

    private readonly List<ReplacedRun> _replaced = [];
    private readonly List<(long End, ByteRange Page)> _paragraphPages = [];
    private readonly List<(int Base, ByteRange Properties)> _styles = [];

    private readonly List<SymbolFont?> _fonts = [];

    // For the first byte of a character that stands for a picture or a form field, where its data lie.
    private readonly Dictionary<long, uint>? _dataOffsets;

    public Formatting(WordFile file, bool wantsStructure)
    {
        if (wantsStructure && file.Version == 8)
        {
            _dataOffsets = [];
            Styles = new StyleSheet();
        }

        if (file.Version == 2)
        {
            return;
        }

        if (file.Version == 8)
        {
            ReadFonts(file[WordTable.Fonts]);
        }

        foreach (var page in Pages(file, WordTable.CharacterPages))
        {
            ReadRuns(page, file.Version);
        }

        if (file.Version < 8)
        {
            return;
        }

        _paragraphPages.AddRange(
            Pages(file, WordTable.ParagraphPages).Select(page => ((long)page.U32(4 * page.U8(PageLength - 1)), page))
        );
        ReadStyles(file[WordTable.Styles]);
    }

    /// <summary>By their numbers. Null if the structure is not wanted, or the file is older than Word 97.</summary>
    public StyleSheet? Styles { get; }

    /// <summary>What a list of modifiers says of a paragraph's structure.</summary>
    public static ParagraphStyle StyleOf(ByteRange sprms) =>
        new()
        {
            HeadingLevel = Sprms.Find(sprms, Sprms.OutlineLevel) is { } level
                ? ParagraphStyle.LevelOfOutline(level.U8(0))
                : null,
            List = Sprms.Find(sprms, Sprms.List) is { } list ? Math.Abs((int)(short)list.U16(0)) : null,
            ListLevel = Sprms.Find(sprms, Sprms.ListLevel)?.U8(0),
            BreaksPageBefore = Sprms.Find(sprms, Sprms.PageBreakBefore) is { } breaks ? breaks.U8(0) != 0 : null,
        };

    public uint? DataOffsetAt(long offset) => _dataOffsets?.TryGetValue(offset, out var data) is true ? data : null;

    /// <summary>The first replaced run that ends after an offset.</summary>
    public ReplacedRun? NextReplaced(long offset) =>
        Sorted.FirstAfter(_replaced, offset, run => run.End) is var index && index < _replaced.Count
            ? _replaced[index]
            : null;

    /// <summary>
    /// The style's number and the modifiers of the paragraph whose mark lies at an offset (2.9.174, 2.9.175).
    /// </summary>
    public ByteRange ParagraphAt(long offset)
    {
        var index = Sorted.FirstAfter(_paragraphPages, offset, page => page.End);
        var page = index < _paragraphPages.Count ? _paragraphPages[index].Page : default;
        for (int i = 0, count = page.U8(PageLength - 1); i < count; i++)
        {
            if (page.U32(4 * (i + 1)) <= offset)
            {
                continue;
            }

            var at = 2 * page.U8((4 * (count + 1)) + (13 * i));
            if (at == 0)
            {
                break;
            }

            return page.U8(at) == 0 ? page.Cut(at + 2, 2 * page.U8(at + 1)) : page.Cut(at + 1, (2 * page.U8(at)) - 1);
        }

        return default;
    }

    /// <summary>
    /// A modifier's operand, from the paragraph itself or else from its style and those that it is based on.
    /// </summary>
    public ByteRange Find(ByteRange paragraph, int sprm)
    {
        var found = Sprms.Find(paragraph.Cut(2), sprm);
        for (
            int style = paragraph.U16(0), step = 0;
            found is null && style < _styles.Count && step < MostBaseStyles;
            step++
        )
        {
            (found, style) = (Sprms.Find(_styles[style].Properties, sprm), _styles[style].Base);
        }

        return found ?? default;
    }

    private static IEnumerable<ByteRange> Pages(WordFile file, WordTable which)
    {
        var table = file[which];
        var width = file.Version == 8 ? 4 : 2;
        var count = (table.Length - 4) / (4 + width);
        return Enumerable
            .Range(0, Math.Clamp(count, 0, file.Main.Length / PageLength))
            .Select(i => (4 * (count + 1)) + (width * i))
            .Select(at =>
                file.Main.Cut((long)PageLength * (width == 4 ? table.I32(at) & 0x3F_FFFF : table.U16(at)), PageLength)
            );
    }

    // 2.9.33
    private void ReadRuns(ByteRange page, int version)
    {
        for (int i = 0, count = page.U8(PageLength - 1); i < count; i++)
        {
            long start = page.U32(4 * i),
                end = page.U32(4 * (i + 1));
            var at = 2 * page.U8((4 * (count + 1)) + i);
            if (at == 0 || end <= start || (_replaced.Count > 0 && start < _replaced[^1].End))
            {
                continue;
            }

            var properties = page.Cut(at + 1, page.U8(at));
            if (_dataOffsets is not null && Sprms.Find(properties, Sprms.DataOffset) is { } data)
            {
                _dataOffsets[start] = data.U32(0);
            }

            if (Sprms.Deletes(properties, version))
            {
                _replaced.Add(new ReplacedRun(start, end) { IsDeleted = true });
            }
            else if (version == 8 && Sprms.Find(properties, Sprms.Symbol) is { } symbol)
            {
                var sign = SymbolFont.SignOf(FontOf(symbol), (char)symbol.U16(2));
                _replaced.Add(new ReplacedRun(start, end) { Sign = sign });
            }
            else if (version == 8 && Sprms.Find(properties, Sprms.Font) is { } operand && FontOf(operand) is { } font)
            {
                _replaced.Add(new ReplacedRun(start, end) { Font = font });
            }
        }
    }

    private SymbolFont? FontOf(ByteRange operand) => _fonts.ElementAtOrDefault(operand.U16(0));

    // 2.9.286 and 2.9.82: each font is a length, a fixed part and its name.
    private void ReadFonts(ByteRange table)
    {
        const int NameAt = 40;
        for (var rest = table.Cut(4); !rest.IsEmpty && _fonts.Count < table.U16(0); rest = rest.Cut(1 + rest.U8(0)))
        {
            var name = rest.Cut(0, 1 + rest.U8(0)).Cut(NameAt).Utf16().Split('\0', 2)[0];
            _fonts.Add(SymbolFont.Named(name));
        }
    }

    // 2.9.271 and 2.9.258: after a fixed part and its name, a paragraph style has its own number and its modifiers.
    private void ReadStyles(ByteRange sheet)
    {
        int count = sheet.U16(2),
            fixedLength = sheet.U16(4);
        for (
            var rest = sheet.Cut(2 + sheet.U16(0));
            !rest.IsEmpty && _styles.Count < count;
            rest = rest.Cut(2 + ((rest.U16(0) + 1) & ~1))
        )
        {
            var style = rest.Cut(2, rest.U16(0));
            var properties = style.Cut(fixedLength + 4 + (2 * style.U16(fixedLength)));
            _styles.Add(
                (style.U16(2) >> 4, (style.U16(2) & 0xF) == 1 ? properties.Cut(4, properties.U16(0) - 2) : default)
            );
            if (Styles is not null && (style.U16(2) & 0xF) == 1)
            {
                AddToSheet(style, style.Cut(fixedLength), Styles);
            }
        }
    }

    // 2.9.260: Word knows its own styles by a number, whatever they are called in the author's language.
    private void AddToSheet(ByteRange style, ByteRange storedName, StyleSheet sheet)
    {
        const int Title = 62,
            Subtitle = 74,
            Preformatted = 101;
        var name = (style.U16(0) & 0xFFF) switch
        {
            >= 1 and <= 9 and var level => $"heading {level}",
            Title => "title",
            Subtitle => "subtitle",
            Preformatted => "preformatted",
            _ => storedName.Cut(2, 2 * storedName.U16(0)).Utf16(),
        };
        sheet.Add($"{_styles.Count - 1}", name, $"{_styles[^1].Base}", StyleOf(_styles[^1].Properties));
    }
}
