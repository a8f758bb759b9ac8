using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>
/// The texts of a slide's shapes ([MS-ODRAW] 2.2.13), in Tika's order: single shapes, then tables, then groups.
/// </summary>
internal sealed class SlideShapes
{
    private const int MaxDepth = 64,
        WordArtText = 0x00C0,
        TableProperties = 0x039F;

    private readonly SlideText?[] _outline;
    private readonly List<Action<TextSink, Dictionary<int, string>>> _writers = [];
    private readonly PptFonts _fonts;
    private readonly bool _isMaster;

    /// <param name="slide">A slide, master or notes page.</param>
    /// <param name="outline">The texts that its shapes may refer to.</param>
    /// <param name="fonts">The presentation's.</param>
    /// <param name="isMaster">Leaves out placeholders, which on a master only prompt the author.</param>
    public SlideShapes(PptRecord slide, List<SlideText> outline, PptFonts fonts, bool isMaster = false)
    {
        _outline = [.. outline];
        _fonts = fonts;
        _isMaster = isMaster;
        var top = slide.Child(PptType.Drawing).Child(PptType.ShapeDrawing).Child(PptType.Group);
        foreach (
            var shape in top.Children.OrderBy(child =>
                child.Type != PptType.Group ? 0
                : IsTable(child) ? 1
                : 2
            )
        )
        {
            Add(shape, depth: 0);
        }

        if (isMaster)
        {
            return;
        }

        var unclaimed = _outline.OfType<SlideText>().ToList();
        Texts.AddRange(unclaimed);
        _writers.InsertRange(0, unclaimed.ConvertAll<Action<TextSink, Dictionary<int, string>>>(text => text.Write));
    }

    /// <summary>Those outside tables.</summary>
    public List<SlideText> Texts { get; } = [];

    /// <summary>The ids of the OLE objects that the shapes show.</summary>
    public List<int> Objects { get; } = [];

    /// <param name="text">Where to write.</param>
    /// <param name="addresses">Those of the presentation's links, by their ids.</param>
    public void Write(TextSink text, Dictionary<int, string> addresses) =>
        _writers.ForEach(write => write(text, addresses));

    private static bool IsTable(PptRecord group) =>
        (Option(group.Child(PptType.Shape).Child(PptType.TertiaryOptions), TableProperties).U8(0) & 1) != 0;

    private static ByteRange Option(PptRecord options, int id) => ShapeOptions.Find(options.Data, options.Instance, id);

    private static void MarkDescription(PptRecord shape, TextSink text)
    {
        if (!text.WantsStructure)
        {
            return;
        }

        var description = Option(shape.Child(PptType.Options), ShapeOptions.Description);
        AlternativeText.Mark(text, description.Utf16().TrimEnd('\0'));
    }

    private void Add(PptRecord record, int depth)
    {
        if (record.Type == PptType.Shape)
        {
            Texts.Add(TextOf(record));
            _writers.Add(Texts[^1].Write);
            if (string.IsNullOrWhiteSpace(Texts[^1].Text))
            {
                _writers.Add((text, _) => MarkDescription(record, text));
            }
        }
        else if (record.Type == PptType.Group && IsTable(record))
        {
            var cells = record
                .Children.Where(cell => cell.Child(PptType.TextBox).Exists)
                .Select(cell => (Anchor: cell.Child(PptType.ChildAnchor).Data, TextOf(cell).Text));
            var table = new SlideTable([.. cells.Select(cell => (cell.Anchor.I32(0), cell.Anchor.I32(4), cell.Text))]);
            _writers.Add((text, _) => table.Write(text));
        }
        else if (record.Type == PptType.Group && depth < MaxDepth)
        {
            foreach (var child in record.Children)
            {
                Add(child, depth + 1);
            }
        }
    }

    private SlideText TextOf(PptRecord shape)
    {
        var client = shape.Child(PptType.ClientData);
        if (_isMaster && (client.Child(PptType.Placeholder).Exists || client.Child(PptType.MarginPlaceholder).Exists))
        {
            return new("");
        }

        if (client.Child(PptType.ObjectReference) is { Exists: true } reference)
        {
            Objects.Add(reference.Data.I32(0));
        }

        List<SlideText> texts = [];
        foreach (var record in shape.Child(PptType.TextBox).Children)
        {
            SlideList.AddText(record, texts, _fonts);
            if (record.Type != PptType.OutlineReference || record.Data.U32(0) >= _outline.Length)
            {
                continue;
            }

            texts.Add(_outline[record.Data.I32(0)] ?? new SlideText(""));
            _outline[record.Data.I32(0)] = null;
        }

        if (texts.Count == 0)
        {
            return new SlideText(Option(shape.Child(PptType.Options), WordArtText).Utf16());
        }

        // 2.13.21: the placeholders of a date, a slide's number, a footer and a header.
        var isInMargin =
            client.Child(PptType.Placeholder).Data.U8(4) is >= 7 and <= 10
            || client.Child(PptType.MarginPlaceholder).Exists;
        return texts[0] with { Text = string.Join('\n', texts.Select(text => text.Text)), IsInMargin = isInMargin };
    }
}
