using System.Text;
using System.Xml;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xml;

/// <summary>
/// Any XML: the text of all elements, with a space before each as in Tika, and the Dublin Core fields.
/// </summary>
internal sealed class XmlExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var start = context.Text.Position;
        var stated = Charset.StatedIn(context.Request);
        try
        {
            using var xml = XmlSource.Open(input.Bytes, stated);
            ReadWellFormed(xml, context);
        }
        catch (XmlException)
        {
            // An XML parser must stop at a stray ampersand or an unknown entity. HTML's tokenizer reads on.
            context.Text.Rewind(start);
            using var text = XmlSource.OpenText(input.Bytes, stated);
            var soup = new MalformedXml(context.Text);
            new TagSoupReader(soup, context.Text, context.Budget).Read(text);
            if (soup.IsCutOff && !context.Text.IsFull)
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }
        }

        context.Text.EndBlock();
        context.Metadata.ListFields();
    }

    private static void ReadWellFormed(XmlReader xml, ExtractionContext context)
    {
        var buffer = new char[4096];
        var value = new StringBuilder();
        (Field Field, int Depth)? property = null;

        // An element is a paragraph, unless it stands in the text of another. This is the depth of the outermost such
        // text.
        int? depthOfText = null;
        while (!context.Text.IsFull && xml.Read())
        {
            context.Budget.ReportProgress();
            if (xml.Depth < depthOfText)
            {
                depthOfText = null;
            }

            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                depthOfText ??= xml.Depth;
            }

            if (xml.NodeType is XmlNodeType.Element)
            {
                if (depthOfText is null)
                {
                    context.Text.MarkBlockBoundary();
                }

                context.Text.Append(' ');
                if (
                    property is null
                    && !xml.IsEmptyElement
                    && DublinCore.IsNamespace(xml.NamespaceURI)
                    && DublinCore.FieldOf(xml.LocalName) is { } field
                )
                {
                    property = (field, xml.Depth);
                }
            }
            else if (xml.NodeType is XmlNodeType.EndElement && property is { } open)
            {
                // The first item of a list is the field's value.
                context.Metadata.Set(open.Field, value.ToString().Trim());
                value.Clear();
                if (xml.Depth == open.Depth)
                {
                    property = null;
                }
            }
            else if (xml.IsOnText() && xml.Depth > 0)
            {
                for (int count; !context.Text.IsFull && (count = xml.ReadValueChunk(buffer, 0, buffer.Length)) > 0; )
                {
                    context.Text.Append(buffer.AsSpan(0, count));
                    if (property is not null)
                    {
                        value.Append(buffer, 0, count);
                    }
                }
            }
        }
    }

    private sealed class MalformedXml(TextSink text) : ITagSoupHandler
    {
        private string? _root;
        private int _openRoots;
        private bool _followsEndTag;

        /// <summary>Whether the root element has not ended. Any other fault costs no text.</summary>
        public bool IsCutOff => _root is null || _openRoots > 0;

        public bool IsCode(ReadOnlySpan<char> name) => false;

        public void Handle(ref StructHtmlToken token)
        {
            if (token.Type is HtmlTokenType.StartTag or HtmlTokenType.EndTag)
            {
                CountRoot(ref token);
            }

            if (token.Type is HtmlTokenType.StartTag && _followsEndTag)
            {
                text.MarkBlockBoundary();
            }

            _followsEndTag =
                token.Type is HtmlTokenType.EndTag
                || (_followsEndTag && token.Type is HtmlTokenType.Character && token.Data.Memory.Span.IsWhiteSpace());
            if (token.Type is HtmlTokenType.StartTag)
            {
                text.Append(' ');
            }
            else if (token.Type is HtmlTokenType.Character && !EndsDoctype(token.Data.Memory.Span))
            {
                text.Append(token.Data.Memory.Span);
            }
        }

        private void CountRoot(ref StructHtmlToken tag)
        {
            _root ??= tag.Name.ToString();
            if (tag.IsSelfClosing || !tag.Name.Memory.Span.SequenceEqual(_root))
            {
                return;
            }

            _openRoots += tag.Type is HtmlTokenType.StartTag ? 1 : -1;
        }

        // HTML knows no internal subset, and takes its closing bracket for text.
        private static bool EndsDoctype(ReadOnlySpan<char> characters) => characters.Trim() is "]>";
    }
}
