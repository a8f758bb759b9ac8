namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>What a cell's stored value is (18.18.11).</summary>
internal enum CellType
{
    Number,
    SharedString,
    Text,
    Boolean,
    Error,
    Date,
}
