using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>The texts of a slide's shapes ([MS-ODRAW] 2.2.13), in Tika's order: single shapes, then tables, then groups.</summary>
internal sealed class SlideShapes
{
    private const int MaxDepth = 64, WordArtText = 0x00C0, TableProperties = 0x039F, ComplexFlag = 0x8000, OptionLength = 6;

    private readonly string?[] _outline;
    private readonly PptFonts _fonts;
    private readonly bool _isMaster;

    /// <param name="slide">A slide, master or notes page.</param>
    /// <param name="outline">The texts that its shapes may refer to.</param>
    /// <param name="fonts">The presentation's.</param>
    /// <param name="isMaster">Leaves out placeholders, which on a master only prompt the author.</param>
    public SlideShapes(PptRecord slide, List<string> outline, PptFonts fonts, bool isMaster = false)
    {
        (_outline, _fonts, _isMaster) = ([.. outline], fonts, isMaster);
        var top = slide.Child(PptType.Drawing).Child(PptType.ShapeDrawing).Child(PptType.Group);
        foreach (var shape in top.Children.OrderBy(child => child.Type != PptType.Group ? 0 : IsTable(child) ? 1 : 2)) Add(shape, depth: 0);
        if (!isMaster) Texts.InsertRange(0, _outline.OfType<string>());
    }

    public List<string> Texts { get; } = [];

    /// <summary>The ids of the OLE objects that the shapes show.</summary>
    public List<int> Objects { get; } = [];

    private static bool IsTable(PptRecord group) =>
        (Option(group.Child(PptType.Shape).Child(PptType.TertiaryOptions), TableProperties).U8(0) & 1) != 0;

    // 2.2.7: a table of ids and values. A complex value is a length, and its bytes follow the table.
    private static ByteRange Option(PptRecord options, int id)
    {
        long complex = OptionLength * options.Instance;
        for (var entry = options.Data.Cut(0, complex); !entry.IsEmpty; entry = entry.Cut(OptionLength))
        {
            var isComplex = (entry.U16(0) & ComplexFlag) != 0;
            if ((entry.U16(0) & 0x3FFF) == id) return isComplex ? options.Data.Cut(complex, entry.U32(2)) : entry.Cut(2, 4);
            if (isComplex) complex += entry.U32(2);
        }

        return default;
    }

    private void Add(PptRecord record, int depth)
    {
        if (record.Type == PptType.Shape)
        {
            Texts.Add(TextOf(record));
        }
        else if (record.Type == PptType.Group && IsTable(record))
        {
            var rows = record.Children
                .Where(cell => cell.Child(PptType.TextBox).Exists)
                .OrderBy(cell => cell.Child(PptType.ChildAnchor).Data.I32(0))
                .GroupBy(cell => cell.Child(PptType.ChildAnchor).Data.I32(4));
            Texts.AddRange(rows.OrderBy(row => row.Key).Select(row => string.Concat(row.Select(cell => "\t" + TextOf(cell)))));
        }
        else if (record.Type == PptType.Group && depth < MaxDepth)
        {
            foreach (var child in record.Children) Add(child, depth + 1);
        }
    }

    private string TextOf(PptRecord shape)
    {
        var client = shape.Child(PptType.ClientData);
        if (_isMaster && (client.Child(PptType.Placeholder).Exists || client.Child(PptType.MarginPlaceholder).Exists)) return "";
        if (client.Child(PptType.ObjectReference) is { Exists: true } reference) Objects.Add(reference.Data.I32(0));

        List<string> texts = [];
        foreach (var record in shape.Child(PptType.TextBox).Children)
        {
            SlideList.AddText(record, texts, _fonts);
            if (record.Type != PptType.OutlineReference || record.Data.U32(0) >= _outline.Length) continue;
            texts.Add(_outline[record.Data.I32(0)] ?? "");
            _outline[record.Data.I32(0)] = null;
        }

        return texts.Count > 0 ? string.Join('\n', texts) : Option(shape.Child(PptType.Options), WordArtText).Utf16();
    }
}
