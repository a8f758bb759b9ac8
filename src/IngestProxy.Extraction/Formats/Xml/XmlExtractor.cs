using System.Text;
using System.Xml;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xml;

/// <summary>Any XML: the text of all elements, with a space before each as in Tika, and the Dublin Core fields.</summary>
internal sealed class XmlExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var start = context.Text.Length;
        try
        {
            using var xml = XmlSource.Open(input.Bytes);
            ReadWellFormed(xml, context);
        }
        catch (XmlException)
        {
            // An XML parser must stop at a stray ampersand or an unknown entity. HTML's tokenizer reads on.
            context.Text.Rewind(start);
            using var text = XmlSource.OpenText(input.Bytes);
            new TagSoupReader(new MalformedXml(context.Text), context.Text, context.Budget).Read(text);
        }

        context.Text.EndBlock();
        context.Metadata.ListFields();
    }

    private static void ReadWellFormed(XmlReader xml, ExtractionContext context)
    {
        var buffer = new char[4096];
        var value = new StringBuilder();
        (Field Field, int Depth)? property = null;
        while (!context.Text.IsFull && xml.Read())
        {
            context.Budget.ReportProgress();
            if (xml.NodeType is XmlNodeType.Element)
            {
                context.Text.Append(' ');
                if (property is null && !xml.IsEmptyElement && DublinCore.IsNamespace(xml.NamespaceURI)
                    && DublinCore.FieldOf(xml.LocalName) is { } field)
                {
                    property = (field, xml.Depth);
                }
            }
            else if (xml.NodeType is XmlNodeType.EndElement && property is { } open)
            {
                // The first item of a list is the field's value.
                context.Metadata.Set(open.Field, value.ToString().Trim());
                value.Clear();
                if (xml.Depth == open.Depth) property = null;
            }
            else if (xml.IsOnText() && xml.Depth > 0)
            {
                for (int count; !context.Text.IsFull && (count = xml.ReadValueChunk(buffer, 0, buffer.Length)) > 0;)
                {
                    context.Text.Append(buffer.AsSpan(0, count));
                    if (property is not null) value.Append(buffer, 0, count);
                }
            }
        }
    }

    private sealed class MalformedXml(TextSink text) : ITagSoupHandler
    {
        public bool IsCode(ReadOnlySpan<char> name) => false;

        public void Handle(ref StructHtmlToken token)
        {
            if (token.Type is HtmlTokenType.StartTag) text.Append(' ');
            else if (token.Type is HtmlTokenType.Character && !EndsDoctype(token.Data.Memory.Span)) text.Append(token.Data.Memory.Span);
        }

        // HTML knows no internal subset, and takes its closing bracket for text.
        private static bool EndsDoctype(ReadOnlySpan<char> characters) => characters.Trim() is "]>";
    }
}
