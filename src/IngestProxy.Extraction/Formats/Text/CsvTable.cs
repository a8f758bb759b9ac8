using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>Reports delimited text as a sheet, so that a title above its header row is a paragraph.</summary>
internal static class CsvTable
{
    public static void Report(ReadOnlySpan<char> text, char delimiter, ExtractionContext context)
    {
        var sink = context.Text;
        sink.MarkTableStart(TableKind.Sheet);
        var fields = new CsvFields(CsvDelimiter.Stated(text) is null ? text : text[CsvDelimiter.StatementLength..], delimiter);
        for (var column = 0; fields.Next(); column = fields.EndsRow ? 0 : column + 1)
        {
            if (!fields.Field.IsEmpty) sink.MarkCell(column);
            sink.MarkText(fields.Field);
            if (!fields.EndsRow) continue;
            sink.MarkRowEnd();
            context.Budget.ReportProgress();
        }

        sink.MarkTableEnd();
    }
}
