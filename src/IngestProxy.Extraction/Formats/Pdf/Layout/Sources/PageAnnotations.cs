using System.Runtime.InteropServices;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Puts a page's links, comments and fields' values into its layout (ISO 32000-1, 12.5).</summary>
internal sealed class PageAnnotations(ExtractionBudget budget)
{
    // Each link is compared with each line. Further ones on a page stay plain text.
    private const int MostLinks = 1_000;

    // Many annotations may share one long text. Those past this length on a page are left to the plain text.
    private const int MostCharacters = 1 << 20;

    private const int HiddenFlag = 1 << 1;

    // In points: a field has no size of its own that can be relied on.
    private const float FieldSize = 10;

    /// <summary>The fields whose values stand on a page.</summary>
    public HashSet<PdfDictionary> PlacedFields { get; } = [];

    public static bool IsComment(PdfDictionary annotation) =>
        annotation.Name("Subtype") is not ("Link" or "Popup" or "Widget" or "Screen" or "Movie" or "RichMedia" or "3D");

    public static Box? BoxOf(object? rectangle, PdfDictionary owner, PageFrame frame)
    {
        if (rectangle is not List<object?> { Count: 4 } items)
        {
            return null;
        }

        var box = frame.BoxOf(At(0), At(1), At(2), At(3));
        return float.IsFinite(box.Width + box.Height) ? box : null;

        float At(int index) => (float)(owner.RealOf(items[index]) ?? double.NaN);
    }

    /// <param name="dictionary">The page.</param>
    /// <param name="page">Its layout.</param>
    /// <param name="hasPlaces">False if its words are from OCR, whose places are not those of the page.</param>
    public void Read(PdfDictionary dictionary, LayoutPage page, bool hasPlaces)
    {
        if (!dictionary.Has("Annots"))
        {
            return;
        }

        var values = new StringBuilder();
        var otherLength = 0;
        foreach (var annotation in dictionary.Dictionaries("Annots"))
        {
            if (values.Length + otherLength > MostCharacters)
            {
                break;
            }

            if (IsComment(annotation))
            {
                if (annotation.Text("Contents") is not { Length: > 0 } comment)
                {
                    continue;
                }

                if (annotation.Text("T") is { Length: > 0 } author)
                {
                    comment = $"{author}: {comment}";
                }

                page.Comments.Add(comment);
                otherLength += comment.Length;
            }
            else if (hasPlaces && annotation.Name("Subtype") is "Widget")
            {
                AddField(annotation, page, values);
            }
            else if (hasPlaces && !page.IsPlain && page.Addresses.Count < MostLinks)
            {
                if (annotation.Dictionary("A")?.Text("URI") is not { } address)
                {
                    continue;
                }

                AddLink(annotation, address, page);
                otherLength += address.Length;
            }
        }

        if (values.Length > 0)
        {
            page.Text += values.ToString();
        }
    }

    private static void AddLink(PdfDictionary annotation, string address, LayoutPage page)
    {
        if (BoxOf(annotation["Rect"], annotation, page.Frame) is not { } box)
        {
            return;
        }

        page.Addresses.Add(address);
        var words = CollectionsMarshal.AsSpan(page.Words);
        foreach (var line in page.Lines)
        {
            var middle = words[line.First].Baseline - (words[line.First].Size / 3);
            if (middle < box.Top || middle > box.Bottom)
            {
                continue;
            }

            foreach (ref var word in words.Slice(line.First, line.Count))
            {
                if (box.Contains((word.Left + word.Right) / 2, middle))
                {
                    word.Link = (ushort)page.Addresses.Count;
                }
            }
        }
    }

    private void AddField(PdfDictionary widget, LayoutPage page, StringBuilder values)
    {
        var isHidden = (widget.Number("F") & HiddenFlag) > 0;
        if (isHidden || BoxOf(widget["Rect"], widget, page.Frame) is not { } box)
        {
            return;
        }

        if (FormFields.ShownBy(widget, budget) is not { } shown)
        {
            return;
        }

        PlacedFields.Add(widget.Has("T") ? widget : widget.Dictionary("Parent") ?? widget);
        var value = string.Join(' ', shown.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (value.Length == 0)
        {
            return;
        }

        // A tall field is filled from its top.
        var height = Math.Min(box.Height, 2 * FieldSize);
        page.Lines.Add(new SourceLine(page.Words.Count, 1, StartsParagraph: true, LineKind.Field));
        page.Words.Add(
            new Word
            {
                Start = page.Text.Length + values.Length,
                Length = value.Length,
                Left = box.Left,
                Right = box.Left + Math.Min(box.Width, value.Length * FieldSize / 2),
                Baseline = box.Top + (height / 2) + (FieldSize / 3),
                Size = FieldSize,
                MarkedContent = GlyphRun.Unmarked,
            }
        );
        values.Append(value).Append('\n');
    }
}
