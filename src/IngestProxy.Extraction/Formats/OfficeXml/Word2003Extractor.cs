using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OfficeXml;

/// <summary>Word 2003's XML (WordprocessingML 2003), whose body reads as that of a docx does.</summary>
internal sealed class Word2003Extractor : IFormatExtractor
{
    private const string Main = "document.xml";

    // The objects come before the body, and are held as base64 until it has been written.
    private const int LongestObjectData = 32 << 20;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var spool = new Spool();
        var file = XmlSource.ToUtf8(input.Bytes, Charset.StatedIn(context.Request), spool);
        var package = new OpcPackage(FlatPackage.OfOnePart(Main, file, context.Budget), context.Budget);
        using var document = new WordDocument(new PackageReading(package, context), Main, hasStylesInMain: true);
        using var xml = package.Read(Main);
        if (!xml.NextDescendant(PartReader.Document))
        {
            throw new EndOfStreamException();
        }

        var objects = new TextSink(LongestObjectData);
        var body = new StoryReader(document, xml, StoryKind.Body);
        for (var root = xml.Enter(); !context.Text.IsFull && xml.NextChild(root); )
        {
            if (Office2003Properties.AreIn(xml.Name))
            {
                Office2003Properties.Read(xml, context.Metadata);
            }
            else if (xml.Name == "styles")
            {
                document.Fonts.ReadStyles(xml, xml.Enter());
            }
            else if (xml.Name == "docOleData" && context.FollowsEmbedded)
            {
                xml.CopyValue(objects);
            }
            else if (xml.Name == "body" && !context.Request.Fields.NeedsText)
            {
                return;
            }
            else if (xml.Name == "body")
            {
                body.WriteBody(context.Text, () => context.Metadata.Pages);
            }
        }

        if (objects.Length > 0 && context.FollowsEmbedded)
        {
            WriteObjects(objects, context);
        }
    }

    // An OLE2 file has a stream for each object: its length, and then its own OLE2 file under zlib.
    private static void WriteObjects(TextSink base64, ExtractionContext context)
    {
        var bytes = new byte[base64.Length];
        if (base64.IsFull || !Convert.TryFromBase64String(base64.ToString(), bytes, out var length))
        {
            context.Budget.NoteGap(base64.IsFull ? Gaps.Unsupported : Gaps.Damaged);
            return;
        }

        using var store = new CompoundFile(new DocumentInput(bytes.AsMemory(0, length)), context.Budget);
        foreach (var name in store.Names.Order(StringComparer.Ordinal).TakeWhile(_ => context.FollowsEmbedded))
        {
            var packed = new MemoryReadStream(store.Read(name).Cut(sizeof(int)).Memory);
            using var content = new UnpackingStream(new ZLibStream(packed, CompressionMode.Decompress), context.Budget);
            context.ExtractEmbedded(content, name);
        }
    }
}
