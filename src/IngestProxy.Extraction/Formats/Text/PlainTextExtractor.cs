using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>Any text, in any charset. The plain text gets it as it is.</summary>
internal sealed class PlainTextExtractor : IFormatExtractor
{
    public bool ReadsPlainText => true;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var charset = CharsetDetector.Detect(input.Bytes.Span, stated: Charset.StatedIn(context.Request));
        var type = context.MediaType;
        context.MediaType += "; charset=" + charset.Name;
        if (context.Request.Fields.NeedsText)
        {
            Write(input.Bytes, charset, context, type);
        }
    }

    /// <param name="bytes">The text.</param>
    /// <param name="charset">Its charset.</param>
    /// <param name="context">Where it goes.</param>
    /// <param name="type">That of a file, which may be a table or Markdown. Null for prose.</param>
    public static void Write(
        ReadOnlyMemory<byte> bytes,
        Charset charset,
        ExtractionContext context,
        string? type = null
    )
    {
        using var reader = charset.Open(bytes);
        var isEbcdic = charset is { Encoding.IsSingleByte: true, IsUnlikeAscii: true };
        var start = context.Text.Length;
        context.Text.MarkPlainOnlyStart();
        Span<char> buffer = stackalloc char[4096];
        for (int count; !context.Text.IsFull && (count = reader.Read(buffer)) > 0; )
        {
            // Mainframes end a line with NEL.
            if (isEbcdic)
            {
                buffer[..count].Replace('\u0085', '\n');
            }

            context.Text.Append(buffer[..count]);
            context.Budget.ReportProgress();
        }

        context.Text.MarkPlainOnlyEnd();
        if (context.Text.WantsStructure)
        {
            Report(context.Text.TextFrom(start), type, context);
        }

        context.Text.EndBlock();
    }

    private static void Report(string text, string? type, ExtractionContext context)
    {
        var isUnknown = type is TextTypes.Plain;
        var isTable = type is "text/csv" or "text/tab-separated-values";
        if (type is "text/x-web-markdown" or "text/markdown" || (isUnknown && MarkdownSigns.AreClearIn(text)))
        {
            MarkdownFile.Report(text, context);
        }
        else if ((isTable || isUnknown) && CsvDelimiter.Find(text, isKnownAsTable: isTable) is { } delimiter)
        {
            CsvTable.Report(text, delimiter, context);
        }
        else
        {
            PlainParagraphs.Report(text, context.Text);
        }
    }
}
