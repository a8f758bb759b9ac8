using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Opens XML of unknown make: in the charset that its bytes really have, and with nothing outside it ever opened.
/// </summary>
internal static partial class XmlSource
{
    // Real documents use entities for names and symbols; only a bomb comes near this.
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
    /// The file as UTF-8, for a <see cref="PartReader"/>. It has no declaration that could name another charset.
    /// </summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> file, Charset? stated, Spool spool)
    {
        var utf8 = CharsetOf(file.Span, stated).ToUtf8(file, spool);
        return utf8.Span.StartsWith("<?xml"u8) ? utf8[(utf8.Span.IndexOf((byte)'>') + 1)..] : utf8;
    }

    public static Charset CharsetOf(ReadOnlySpan<byte> file, Charset? stated) =>
        CharsetDetector.Detect(file, DeclaredCharset(file), stated);

    /// <summary>
    /// The decoded text, from its first character that is not white space: a declaration is valid nowhere else.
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

    public static Charset? DeclaredCharset(ReadOnlySpan<byte> file) =>
        Charset.Labelled(
            Declaration().Match(Encoding.Latin1.GetString(file[..Math.Min(file.Length, 256)])).Groups[1].Value
        );

    public static bool IsOnText(this XmlReader xml) =>
        xml.NodeType
            is XmlNodeType.Text
                or XmlNodeType.CDATA
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace;

    [GeneratedRegex("""<\?xml\s[^>]*?encoding\s*=\s*["']([\w:.-]+)""")]
    private static partial Regex Declaration();
}
