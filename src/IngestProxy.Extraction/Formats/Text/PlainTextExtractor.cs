using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>Any text without markup, in any charset, as one block.</summary>
internal sealed class PlainTextExtractor : IFormatExtractor
{
    public bool ReadsPlainText => true;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var charset = CharsetDetector.Detect(input.Bytes.Span, stated: Charset.StatedIn(context.Request));
        context.MediaType += "; charset=" + charset.Name;
        if (context.Request.Fields.NeedsText) Write(input.Bytes, charset, context);
    }

    public static void Write(ReadOnlyMemory<byte> bytes, Charset charset, ExtractionContext context)
    {
        using var reader = charset.Open(bytes);
        var isEbcdic = charset is { Encoding.IsSingleByte: true, IsUnlikeAscii: true };
        var start = context.Text.Length;
        context.Text.MarkPlainOnlyStart();
        Span<char> buffer = stackalloc char[4096];
        for (int count; !context.Text.IsFull && (count = reader.Read(buffer)) > 0;)
        {
            // Mainframes end a line with NEL.
            if (isEbcdic) buffer[..count].Replace('\u0085', '\n');
            context.Text.Append(buffer[..count]);
            context.Budget.ReportProgress();
        }

        context.Text.MarkPlainOnlyEnd();
        if (context.Text.WantsStructure) PlainParagraphs.Report(context.Text.TextFrom(start), context.Text);
        context.Text.EndBlock();
    }
}
