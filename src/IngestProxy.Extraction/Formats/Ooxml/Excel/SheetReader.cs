using IngestProxy.Extraction.Formats.Ooxml.Markup;
using IngestProxy.Extraction.Formats.Ooxml.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Writes one sheet (18.3): a line for each row, with a tab before each column.</summary>
internal sealed class SheetReader(PackageReading reading, string part, CellReader cells)
{
    private readonly TextSink _text = reading.Text;
    private readonly Relationships _links = reading.Package.RelationshipsOf(part);

    public void Write()
    {
        using var xml = reading.Visit(part);
        var comments = new CellComments(reading, _links.FirstOf("comments"));
        List<string> headers = [], footers = [];
        for (var row = 0; !_text.IsFull && xml.NextDescendant(PartReader.Document);)
        {
            if (xml.Name == "row") WriteRow(xml, row = xml.Number("r") ?? row + 1, comments);
            else if (xml.Name is "oddHeader" or "evenHeader" or "firstHeader") headers.Add(HeaderText.Of(xml.ReadValue()));
            else if (xml.Name is "oddFooter" or "evenFooter" or "firstFooter") footers.Add(HeaderText.Of(xml.ReadValue()));
        }

        comments.WriteRest();
        _text.EndBlock();
        foreach (var line in headers.Concat(footers)) _text.AppendBlock(line);
        SheetDrawings.Write(reading, part);
    }

    private void WriteRow(PartReader xml, int row, CellComments comments)
    {
        for (int scope = xml.Enter(), column = 0, written = 0; !_text.IsFull && xml.NextChild(scope);)
        {
            if (xml.Name != "c") continue;

            column = CellAddress.ColumnOf(xml.Peek("r")) ?? column + 1;
            var comment = comments.Take(row, column);
            ReadOnlySpan<char> value = [];
            var hasValue = !xml.IsEmpty && cells.TryRead(xml, out value);
            if (!hasValue && comment is null) continue;

            do _text.Append('\t');
            while (++written < column);
            _text.Append(value);
            _text.Append(comment);
        }

        _text.EndBlock();
    }
}
