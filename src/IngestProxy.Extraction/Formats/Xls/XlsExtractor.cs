using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>
/// Reads the binary files of Excel 2 to 2003 ([MS-XLS]), in an OLE2 file or bare, and Graph's charts ([MS-OGRAPH]).
/// </summary>
/// <remarks>
/// The records are read here, since ExcelDataReader gives only cells: no comments, text boxes or charts.
/// </remarks>
internal sealed class XlsExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input, context.Budget);
        Passwords.NoteRightsManagement(file, context);
        var stored =
            file.Names.Count == 0
                ? new ByteRange(input.Bytes)
                : file.Read(file.Names.Contains("Workbook") ? "Workbook" : "Book");
        var version = VersionOf(new BiffRecord(stored, 0));
        var (stream, key) = BiffDecryption.Open(stored, version, context);
        if (key is not null)
        {
            SummaryProperties.Read(name => key.FindInSummary(file.Read("encryption"), name), context.Metadata);
        }

        SummaryProperties.Read(file, context.Metadata);

        new WorkbookReader(version, context).Read(stream);
        EmbeddedObjects.WriteAll(file, "MBD", context);
    }

    // Excel 5 and 95 write the same records.
    private static int VersionOf(BiffRecord first) =>
        first.Type switch
        {
            BiffType.Bof2 => 2,
            BiffType.Bof3 => 3,
            BiffType.Bof4 => 4,
            BiffType.Bof => first.Data.U8(1) switch
            {
                >= 6 => 8,
                >= 2 and var old => old,
                _ => 5,
            },
            _ => throw new InvalidDataException("its workbook does not start as one."),
        };
}
