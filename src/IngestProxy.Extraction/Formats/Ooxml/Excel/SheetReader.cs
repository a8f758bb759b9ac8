using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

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
        List<string> headers = [],
            footers = [];
        _text.MarkTableStart(TableKind.Sheet);
        for (var row = 0; !_text.IsFull && xml.NextDescendant(PartReader.Document); )
        {
            if (xml.Name == "row")
            {
                WriteRow(xml, row = xml.Number("r") ?? row + 1, comments);
            }
            else if (xml.Name is "oddHeader" or "evenHeader" or "firstHeader")
            {
                headers.Add(HeaderText.Of(xml.ReadValue()));
            }
            else if (xml.Name is "oddFooter" or "evenFooter" or "firstFooter")
            {
                footers.Add(HeaderText.Of(xml.ReadValue()));
            }
            else if (xml.Name == "hyperlink" && _text.WantsStructure)
            {
                MarkLink(xml);
            }
        }

        comments.WriteRest();
        _text.EndTable();
        foreach (var line in headers.Concat(footers))
        {
            _text.AppendPlainOnlyLine(line);
        }

        SheetDrawings.Write(reading, part);
    }

    private void WriteRow(PartReader xml, int row, CellComments comments)
    {
        var scope = xml.Enter();
        var column = 0;
        while (!_text.IsFull && NextCell(xml, scope, ref column, out var hasValue, out var value))
        {
            var comment = comments.Take(row, column);
            if (!hasValue && comment is null)
            {
                continue;
            }

            _text.StartCellAt(column - 1);
            if (value is ['E', _, _, _, _, _, '#', ..] && value.StartsWith(CellReader.ErrorLabel))
            {
                _text.AppendPlainOnly(CellReader.ErrorLabel);
                value = value[CellReader.ErrorLabel.Length..];
            }

            _text.Append(value);
            if (comment is not null)
            {
                comments.Write(comment);
            }
        }

        _text.EndRow(row);
    }

    // 18.3.1.47. Of a range of cells, the first becomes the link.
    private void MarkLink(PartReader xml)
    {
        var cell = xml["ref"]?.Split(':')[0];
        if (CellAddress.RowOf(cell) is not { } row || CellAddress.ColumnOf(cell) is not { } column)
        {
            return;
        }

        _text.MarkCellLink(row, column - 1, _links.Address(xml.RelationshipId));
    }

    private bool NextCell(
        PartReader xml,
        int row,
        scoped ref int column,
        out bool hasValue,
        out ReadOnlySpan<char> value
    )
    {
        value = [];
        var markup = xml.MarkupAhead(row);
        if (PlainCell.TryMatch(markup, out var plain))
        {
            column = plain.Column;
            hasValue = plain.Value is not null;
            if (plain.Value is { } stored)
            {
                value = cells.Read(plain, markup[stored]);
            }

            xml.Pass(plain.Length);
            return true;
        }

        while (xml.NextChild(row))
        {
            if (xml.Name != "c")
            {
                continue;
            }

            column = CellAddress.ColumnOf(xml.Peek("r")) ?? column + 1;
            hasValue = !xml.IsEmpty && cells.TryRead(xml, out value);
            return true;
        }

        hasValue = false;
        return false;
    }
}
