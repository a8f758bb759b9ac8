using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// Reports what the data of a form field ([MS-DOC] 2.9.78) or of a picture in the line (2.9.192) show.
/// </summary>
internal static class ObjectData
{
    private const int HeaderLength = 0x44,
        RecordHeader = 8,
        Shape = 0xF004,
        Options = 0xF00B;
    private const int CheckBox = 1,
        DropDown = 2,
        Unchanged = 25;

    /// <param name="data">From the object's start on.</param>
    /// <param name="text">Where to report.</param>
    public static void Mark(ByteRange data, TextSink text)
    {
        if (data.U16(4) != HeaderLength)
        {
            return;
        }

        var content = data.Cut(0, data.U32(0)).Cut(HeaderLength);
        if (content.I32(0) == -1)
        {
            MarkFormField(content.Cut(4), text);
        }
        else if (content.U16(2) == Shape)
        {
            MarkPicture(content.Cut(RecordHeader, content.U32(4)), text);
        }
    }

    private static void MarkFormField(ByteRange field, TextSink text)
    {
        var type = field.U8(0) & 3;
        var result = (field.U8(0) >> 2) & 0x1F;
        var rest = AfterString(field.Cut(6));
        if (result == Unchanged)
        {
            result = rest.U16(0);
        }

        if (type == CheckBox)
        {
            text.MarkCheckBox(result == 1);
        }

        if (type != DropDown)
        {
            return;
        }

        // Its format, two texts of help and two macros come before the table of its entries.
        rest = rest.Cut(2);
        for (var strings = 0; strings < 5; strings++)
        {
            rest = AfterString(rest);
        }

        if (result >= rest.U16(2))
        {
            return;
        }

        for (rest = rest.Cut(6); result > 0 && !rest.IsEmpty; result--)
        {
            rest = rest.Cut(2 + (2 * rest.U16(0)));
        }

        text.MarkText(rest.Cut(2, 2 * rest.U16(0)).Utf16());
    }

    // A length, the characters and a zero.
    private static ByteRange AfterString(ByteRange start) => start.Cut(4 + (2 * start.U16(0)));

    // The shape's own record comes first, and then its options.
    private static void MarkPicture(ByteRange shape, TextSink text)
    {
        var record = shape.Cut(RecordHeader + (long)shape.U32(4));
        if (record.U16(2) != Options)
        {
            return;
        }

        var description = ShapeOptions.Find(record.Cut(RecordHeader), record.U16(0) >> 4, ShapeOptions.Description);
        AlternativeText.Mark(text, description.Utf16().TrimEnd('\0'));
    }
}
