using System.Text;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Presents a part as UTF-8. It may also be in UTF-16 (ECMA-376 Part 2, 8.1.4), and some writers use a code page.
/// </summary>
internal static class PartEncoding
{
    /// <param name="open">
    /// Opens the part, or returns null if there is none. It is called again if the part is in another encoding.
    /// </param>
    public static ByteWindow? Open(Func<Stream?> open)
    {
        if (open() is not { } part)
        {
            return null;
        }

        var window = new ByteWindow(part);
        window.Extend();
        if (OtherThanUtf8(window.Unread) is not { } encoding)
        {
            return window;
        }

        window.Dispose();
        return open() is { } again
            ? new ByteWindow(Encoding.CreateTranscodingStream(again, encoding, Encoding.UTF8))
            : null;
    }

    // Detects the encoding as XML 1.0, appendix F says. Returns null for UTF-8.
    private static Encoding? OtherThanUtf8(ReadOnlySpan<byte> start)
    {
        if (start is [0xFF, 0xFE, ..] or [(byte)'<', 0, ..])
        {
            return Encoding.Unicode;
        }

        if (start is [0xFE, 0xFF, ..] or [0, (byte)'<', ..])
        {
            return Encoding.BigEndianUnicode;
        }

        var declaration = start.StartsWith("<?xml"u8) ? start[..Math.Max(0, start.IndexOf((byte)'>'))] : [];
        var declaresEncoding = XmlTag.TryFind(declaration, "encoding", needsPrefix: false, out var name);
        if (!declaresEncoding || Ascii.EqualsIgnoreCase(name, "UTF-8"u8))
        {
            return null;
        }

        return Ascii.EqualsIgnoreCase(name, "ISO-8859-1"u8)
            ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(Encoding.ASCII.GetString(name));
    }
}
