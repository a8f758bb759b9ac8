using System.Text;

namespace IngestProxy.Extraction.Formats.ContentLines;

/// <summary>One unfolded line: a name, its parameters, a colon and a value (RFC 5545, 3.1).</summary>
internal readonly struct ContentLine
{
    private const int LongestHead = 4096;

    private readonly string[] _head;

    private ContentLine(string head, ReadOnlyMemory<byte> value)
    {
        _head = head.Split(';');
        Value = value;
    }

    public string Name => _head[0];

    /// <summary>As it is written, in its encoding and with its escapes.</summary>
    public ReadOnlyMemory<byte> Value { get; }

    /// <summary>The name and the parameters, less those that only say how the value is stored.</summary>
    public string Label => string.Join(';', _head.Where((part, index) => index == 0 || !IsAboutStorage(part)));

    public bool IsQuotedPrintable => HasEncoding("QUOTED-PRINTABLE");

    public bool IsBase64 => HasEncoding("BASE64") || this["ENCODING"] is "b" or "B";

    public string? this[string parameter] =>
        _head
            .Skip(1)
            .FirstOrDefault(part => part.StartsWith(parameter + "=", StringComparison.OrdinalIgnoreCase))
            ?[(parameter.Length + 1)..].Trim('"');

    /// <returns>Null for a line that has no name.</returns>
    public static ContentLine? Parse(ReadOnlyMemory<byte> line, Encoding encoding) =>
        HeadLength(line.Span) is > 0 and var colon
            ? new ContentLine(encoding.GetString(line.Span[..colon]), line[(colon + 1)..])
            : null;

    /// <summary>
    /// The length of what stands before the value's colon, or -1. A quoted parameter may hold a colon too.
    /// </summary>
    public static int HeadLength(ReadOnlySpan<byte> line)
    {
        var isQuoted = false;
        for (var at = 0; at < Math.Min(line.Length, LongestHead); at++)
        {
            isQuoted ^= line[at] == '"';
            if (line[at] == ':' && !isQuoted)
            {
                return at;
            }
        }

        return -1;
    }

    private static bool IsAboutStorage(string parameter) =>
        parameter.Split('=')[0].ToUpperInvariant() is "ENCODING" or "CHARSET" or "QUOTED-PRINTABLE" or "BASE64";

    // vCard 2.1 allows an encoding without the name of its parameter.
    private bool HasEncoding(string encoding) =>
        encoding.Equals(this["ENCODING"], StringComparison.OrdinalIgnoreCase)
        || _head.Skip(1).Contains(encoding, StringComparer.OrdinalIgnoreCase);
}
