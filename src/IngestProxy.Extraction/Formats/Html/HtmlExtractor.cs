using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>HTML and XHTML, however sloppy.</summary>
internal sealed partial class HtmlExtractor : IFormatExtractor
{
    // The standard says 1024 bytes, but real pages put long scripts and comments first.
    private const int PrescanLength = 32 << 10;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var file = input.Bytes.Span;
        var declared = DeclaredCharset(file) ?? (Ascii.IsValid(file) ? null : XmlSource.DeclaredCharset(file));
        var charset = CharsetDetector.Detect(file, declared, Charset.StatedIn(context.Request));
        context.MediaType += "; charset=" + charset.Name;
        Write(input.Bytes, charset, context);
    }

    /// <summary>Writes a page that is part of a mail or a book, whose own properties stay as they are.</summary>
    /// <param name="page">The markup.</param>
    /// <param name="declared">What the mail or the book says of its charset, which outranks what the page says.</param>
    /// <param name="context">That of the mail or the book.</param>
    public static void WriteBody(ReadOnlyMemory<byte> page, Charset? declared, ExtractionContext context)
    {
        declared ??= DeclaredCharset(page.Span);
        Write(page, CharsetDetector.Detect(page.Span, declared, Charset.StatedIn(context.Request)), context.ForPart());
        context.Text.EndBlock();
    }

    /// <summary>Reports the blocks of markup that the plain text gets in another way.</summary>
    public static void MarkBlocks(string markup, ExtractionContext context)
    {
        var aside = context.Text.NewAside();
        var page = new HtmlPage(context.ForPart(), aside);
        new TagSoupReader(page, aside, context.Budget).Read(new StringReader(markup));
        page.Finish();
        context.Text.MarkAside(aside);
        context.Text.MarkBlockEnd();
    }

    private static void Write(ReadOnlyMemory<byte> file, Charset charset, ExtractionContext context)
    {
        using var reader = charset.Open(file);
        var page = new HtmlPage(context, context.Text);
        new TagSoupReader(page, context.Text, context.Budget).Read(reader);
        page.Finish();
    }

    private static Charset? DeclaredCharset(ReadOnlySpan<byte> file)
    {
        var head = Encoding.Latin1.GetString(file[..Math.Min(file.Length, PrescanLength)]);
        for (var match = CommentOrMetaCharset().Match(head); match.Success; match = match.NextMatch())
        {
            if (Charset.FromLabel(match.Groups[1].Value) is { } charset)
            {
                return charset;
            }
        }

        return null;
    }

    [GeneratedRegex(
        """<!--.*?(?:-->|\z)|<meta\s[^<>]*?charset\s*=[\s"']*([\w:.-]+)""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex CommentOrMetaCharset();
}
