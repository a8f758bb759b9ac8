using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Opens XML from any source: in the charset that its bytes really have, and without ever opening anything outside it.
/// </summary>
internal static partial class XmlSource
{
    // Real documents use entities for names and symbols; only an entity bomb comes near this limit.
    private const int MaxCharactersFromEntities = 1 << 20;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Parse,
        XmlResolver = null,
        MaxCharactersFromEntities = MaxCharactersFromEntities,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        CloseInput = true,
    };

    public static XmlReader Open(ReadOnlyMemory<byte> file, Charset? stated = null) =>
        XmlReader.Create(OpenText(file, stated), Settings);

    /// <summary>
    /// Returns the file as UTF-8, for a <see cref="PartReader"/>. The result has no declaration that could name another
    /// charset.
    /// </summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> file, Charset? stated, Spool spool)
    {
        var utf8 = CharsetOf(file.Span, stated).ToUtf8(file, spool);
        return utf8.Span.StartsWith("<?xml"u8) ? utf8[(utf8.Span.IndexOf((byte)'>') + 1)..] : utf8;
    }

    public static Charset CharsetOf(ReadOnlySpan<byte> file, Charset? stated) =>
        CharsetDetector.Detect(file, DeclaredCharset(file), stated);

    /// <summary>
    /// Opens the decoded text at its first character that is not white space, since a declaration is valid only at the
    /// very start.
    /// </summary>
    public static TextReader OpenText(ReadOnlyMemory<byte> file, Charset? stated)
    {
        var text = CharsetOf(file.Span, stated).Open(file);
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        return text;
    }

    public static Charset? DeclaredCharset(ReadOnlySpan<byte> file)
    {
        const int HeadLength = 256;
        var head = Encoding.Latin1.GetString(file[..Math.Min(file.Length, HeadLength)]);
        return Charset.FromLabel(Declaration().Match(head).Groups[1].Value);
    }

    public static bool IsOnText(this XmlReader xml) =>
        xml.NodeType
            is XmlNodeType.Text
                or XmlNodeType.CDATA
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace;

    [GeneratedRegex("""<\?xml\s[^>]*?encoding\s*=\s*["']([\w:.-]+)""")]
    private static partial Regex Declaration();
}
