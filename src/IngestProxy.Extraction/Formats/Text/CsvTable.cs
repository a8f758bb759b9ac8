using System.Buffers;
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
        if (CsvDelimiter.Stated(text) is not null)
        {
            text = text[CsvDelimiter.StatementLength..];
        }

        var row = new ArrayBufferWriter<char>();
        for (var fields = new CsvFields(text, delimiter); fields.Next(); )
        {
            var cell = row.GetSpan(fields.Field.Length + 1);
            cell[0] = '\t';
            fields.Field.Replace(cell[1..], '\t', ' ');
            row.Advance(fields.Field.Length + 1);
            if (!fields.EndsRow)
            {
                continue;
            }

            sink.MarkRow(row.WrittenSpan);
            row.ResetWrittenCount();
            context.Budget.ReportProgress();
        }

        sink.MarkTableEnd();
    }
}
