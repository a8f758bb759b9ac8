using System.Text;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// OpenDocument as one XML file (ODF 1.3, part 3, 3.1.2). Elasticsearch takes it for any XML, and so also finds it by
/// its properties, settings, macros and encoded pictures. Those follow the document's own text, which they can then
/// never crowd out.
/// </summary>
internal sealed class FlatDocumentExtractor : IFormatExtractor
{
    public const string MediaType = "application/vnd.oasis.opendocument.tika.flat.document";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var charset = XmlSource.CharsetOf(input.Bytes.Span, Charset.StatedIn(context.Request));
        using (var meta = new PartReader(Open))
        {
            OpenDocumentProperties.Read(meta, context.Metadata);
        }

        var body = new OpenDocumentText(context, isBody: true);
        body.Write(Open);
        context.Metadata.Pages = body.Pages ?? context.Metadata.Pages;
        context.Text.MarkPlainOnlyStart();
        new Remainder(context).Walk(Open);
        context.Text.MarkPlainOnlyEnd();

        // Past the declaration, which may name a charset that the bytes no longer have.
        Stream Open()
        {
            var bytes = new MemoryReadStream(input.Bytes[charset.MarkLength..]);
            var utf8 =
                charset.Encoding is UTF8Encoding
                    ? bytes
                    : Encoding.CreateTranscodingStream(bytes, charset.Encoding, Encoding.UTF8);
            utf8.ReadByte();
            return utf8;
        }
    }

    private sealed class Remainder(ExtractionContext context) : ElementWalker(context.Budget)
    {
        private readonly ProseWriter _writer = new(context.Text);

        protected override bool IsDone => _writer.Text.IsFull;

        protected override Content Start(string name)
        {
            _writer.Separate(' ');
            return name switch
            {
                "meta" or "settings" or "scripts" or "binary-data" or "page-number" or "page-count" => Content.Text,
                _ when name.EndsWith("-style", StringComparison.Ordinal) => Content.Text,
                "p" or "h" => Content.Structure,
                _ => Content.Inherited,
            };
        }

        protected override void End(string name) { }

        protected override void Characters(ReadOnlySpan<char> text) => _writer.WriteCollapsed(text);
    }
}
