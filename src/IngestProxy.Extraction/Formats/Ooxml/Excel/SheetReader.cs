using IngestProxy.Extraction.Formats.Ooxml.Drawing;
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
        foreach (var drawing in _links.PartsOf("drawing")) WriteDrawing(drawing);
        foreach (var link in _links.All.Where(link => link.Kind == "hyperlink")) WriteAddress(link);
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

    // 20.5: text boxes and shapes, then the diagrams and charts that frames point to.
    private void WriteDrawing(string drawing)
    {
        var links = reading.Package.RelationshipsOf(drawing);
        using var xml = reading.Visit(drawing);
        while (!_text.IsFull && xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "sp") WriteShape(xml, links);
            else if (xml.Name == "Fallback") xml.Skip(); // For a chart or slicer it is a notice that old versions cannot show it.
        }

        Graphics.Write(reading, drawing);
    }

    private void WriteShape(PartReader xml, Relationships links)
    {
        Relationship? target = null;
        var before = _text.Length;
        for (var shape = xml.Enter(); !_text.IsFull && xml.NextDescendant(shape);)
        {
            if (xml.Name == "hlinkClick") target = links[xml.RelationshipId];
            else if (xml.Name == "txBody") DrawingText.WriteParagraphs(xml, _text);
        }

        if (_text.Length > before) _text.EndBlock();
        WriteAddress(target);
    }

    private void WriteAddress(Relationship? link)
    {
        if (link is { IsExternal: true }) _text.AppendBlock(link.Target);
    }
}
