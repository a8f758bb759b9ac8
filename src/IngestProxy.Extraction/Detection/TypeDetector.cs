using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Detection;

/// <summary>Names a file's media type from its bytes. The file's name only settles what the bytes leave open.</summary>
internal static class TypeDetector
{
    public const string Unknown = "application/octet-stream";
    private const int HeadLength = 8 << 10;
    private const int HeadLengthAfterComment = 64 << 10;

    /// <param name="input">The file.</param>
    /// <param name="stated">The charset that the request gives for text that does not declare its own.</param>
    /// <returns>The type without its charset.</returns>
    public static string Detect(DocumentInput input, Charset? stated = null) =>
        input.Bytes.Span switch
        {
            [] => FileNames.TextType(input.Name) ?? FileNames.BinaryType(input.Name) ?? Unknown,
            // A zip starts with "PK" and the kind of its first record.
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] or [0x50, 0x4B, 7, 8, ..] => ZipDetector.Detect(input),
            var file when file.StartsWith(CompoundFile.Signature) => OleDetector.Detect(input),
            var file => DetectNonContainer(file, input.Name, stated),
        };

    private static string DetectNonContainer(ReadOnlySpan<byte> file, string? name, Charset? stated)
    {
        // A licence in a comment can be long, and the root element comes after it.
        var head = file[..Math.Min(file.Length, HeadLength)];
        if (head.IndexOf("<!--"u8) is >= 0 and < 128)
        {
            head = file[..Math.Min(file.Length, HeadLengthAfterComment)];
        }

        var isText = HasFewControls(head);
        if (Signatures.Match(file, isText) is { } bySignature)
        {
            return bySignature;
        }

        if (!isText && TarHeader.IsHeader(file))
        {
            return "application/x-tar"; // The oldest kind has no signature.
        }

        var named = FileNames.TextType(name);
        var charset = UnicodeAndEbcdicDetector.Detect(file, stated);
        if (charset is { IsUnlikeAscii: true })
        {
            var wide = file[charset.MarkLength..Math.Min(file.Length, HeadLength * charset.Encoding.GetByteCount("a"))];
            var type = TextTypes.Detect(charset.Encoding.GetString(wide), named);

            // RTF is a format of single bytes, so its parser could not read it in such a charset.
            return type is "application/rtf" ? TextTypes.Plain : type;
        }

        var text = Encoding.Latin1.GetString(head[(charset?.MarkLength ?? 0)..]);
        var kind = TextTypes.Detect(text, named);
        if (IsPdfAfterJunk(head) && kind is not ("message/rfc822" or "application/mbox"))
        {
            return "application/pdf";
        }

        var isSurelyText = isText || charset is not null || kind != TextTypes.Plain;
        return isSurelyText ? kind : FileNames.BinaryType(name) ?? named ?? Unknown;
    }

    // ISO 32000-1, annex H: viewers look for the header in the first 1024 bytes. A text that only mentions it has no
    // object after it.
    private static bool IsPdfAfterJunk(ReadOnlySpan<byte> head)
    {
        var at = head.IndexOf("%PDF-"u8);
        return at is >= 0 and <= 1024 && head[at..].IndexOf(" 0 obj"u8) > 0 && head[at..].IndexOf("<<"u8) > 0;
    }

    // Tika allows 2% of control characters in ASCII. Text in other scripts cannot be told from noise unless it has next
    // to none.
    private static bool HasFewControls(ReadOnlySpan<byte> head)
    {
        const byte DosEndOfFile = 0x1A;
        const byte Escape = 0x1B;
        const byte ShiftOut = 0x0E;
        const byte ShiftIn = 0x0F;

        // Korean text in ISO 2022 switches between its two sets of characters with the shift controls.
        var usesShifts = head.IndexOf("\e$)"u8) >= 0;
        var controls = 0;
        var aboveAscii = 0;
        foreach (var value in head.TrimEnd(DosEndOfFile))
        {
            aboveAscii += value >> 7;
            var isControl = value is < (byte)'\t' or (> (byte)'\r' and < (byte)' ' and not Escape);
            if (isControl && !(usesShifts && value is ShiftOut or ShiftIn))
            {
                controls++;
            }
        }

        var isMostlyAscii = aboveAscii * 10 < head.Length;
        var bytesPerControl = isMostlyAscii ? 50 : 200;
        return controls * bytesPerControl < head.Length;
    }
}
