using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>
/// Collects what a sheet has beside its cells: headers, footers, comments, text boxes, links and the labels of charts.
/// </summary>
internal sealed class BiffNotes(int version, BiffStrings strings, ExtractionContext context)
{
    private const int TextBox = 6,
        Button = 7,
        NoteContinuation = 0xFFFF;

    private TextSink _aside = context.Text.NewAside();

    private static ReadOnlySpan<byte> UrlMoniker => [0xE0, 0xC9, 0xEA, 0x79];

    /// <summary>Does nothing for any other record.</summary>
    public void Collect(BiffRecord record)
    {
        var data = record.Data;
        switch (record.Type)
        {
            case BiffType.Header or BiffType.Footer:
                AppendPlainOnly(HeaderText.Of(strings.Read(record, 0, version == 8 ? 2 : 1)));
                break;
            case BiffType.TextObject:
                _aside.AppendParagraphs(strings.ReadTextObject(record));
                break;
            case BiffType.SeriesText:
                _aside.AppendParagraphs(strings.Read(record, 2, lengthBytes: 1));
                break;
            case BiffType.Hyperlink:
                CollectLink(data.Cut(28), row: data.U16(0) + 1, column: data.U16(4));
                break;
            case BiffType.Note when version < 8:
                _aside.AppendWords(strings.Read(record, 4, lengthBytes: 2));
                if (record.Next.Type != BiffType.Note || record.Next.Data.U16(0) != NoteContinuation)
                {
                    _aside.EndBlock();
                }

                break;
            case BiffType.Obj when version < 8 && data.U16(4) is TextBox or Button:
                CollectOldTextBox(data);
                break;
        }
    }

    public void Flush()
    {
        if (_aside.Length == 0)
        {
            return;
        }

        context.Text.MarkNoteStart();
        context.Text.AppendAside(_aside);
        context.Text.MarkNoteEnd();
        _aside = context.Text.NewAside();
    }

    private void AppendPlainOnly(string line)
    {
        _aside.MarkPlainOnlyStart();
        _aside.AppendParagraphs(line);
        _aside.MarkPlainOnlyEnd();
    }

    // [MS-OSHARED] 2.3.7.1: flags, then perhaps a label, a frame and the target.
    private void CollectLink(ByteRange link, int row, int column)
    {
        var flags = link.I32(0);
        link = link.Cut(4);
        var label = (flags & 0x10) != 0 ? TakeString(ref link) : "";
        if ((flags & 0x80) != 0)
        {
            TakeString(ref link);
        }

        var address = (flags & 0x101) switch
        {
            0x101 => TakeString(ref link),
            0x001 when link.Span.StartsWith(UrlMoniker) => link.Cut(20, link.U32(16)).Utf16().Split('\0', 2)[0],
            _ => "",
        };
        AppendPlainOnly(label);
        if (address != label)
        {
            AppendPlainOnly(address);
        }

        context.Text.MarkCellLink(row, column, address);
    }

    private static string TakeString(ref ByteRange rest)
    {
        var text = rest.Cut(4, 2L * rest.U32(0));
        rest = rest.Cut(4 + text.Length);
        return text.Utf16().TrimEnd('\0');
    }

    // After 70 fixed bytes come the object's name (from Excel 5 on), its macro and its text, each at an even offset.
    private void CollectOldTextBox(ByteRange data)
    {
        var name = version == 5 && data.U16(30) > 0 ? (data.U8(70) + 2) & ~1 : 0;
        _aside.AppendParagraphs(
            strings.Encoding.GetString(data.Cut(70 + name + ((data.U16(26) + 1) & ~1), data.U16(44)).Span)
        );
    }
}
