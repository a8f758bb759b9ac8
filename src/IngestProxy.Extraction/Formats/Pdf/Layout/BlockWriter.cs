using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>Reports the blocks of one page after another. The last of a page stays open, since it may go on.</summary>
internal sealed class BlockWriter(TextSink sink)
{
    // In ems: the width of a character of a monospace font, and the pitch above which an empty line is kept.
    private const float CharacterWidth = 0.6f,
        PitchOfEmptyLine = 1.8f;

    private const int WidestIndent = 120;

    private readonly PhraseWriter _body = new(sink),
        _notes = new(sink);
    private bool _isInTable;

    public void Write(LayoutPage page, List<PageBlock> blocks)
    {
        _body.Survey(page);
        if (blocks.Find(block => !block.IsNote) is not { ContinuesLast: true })
        {
            Close();
        }

        foreach (var block in blocks)
        {
            if (block.IsNote)
            {
                continue;
            }

            if (!block.ContinuesLast)
            {
                Close();
            }

            if (block is TableBlock table)
            {
                Write(table);
            }
            else if (block is TextBlock text)
            {
                Write(text);
            }
            else if (block is FigureBlock figure)
            {
                sink.MarkText(figure.Text);
            }
        }

        _body.Flush();
        WriteNotes(page, blocks);
    }

    /// <summary>For a page that was not laid out: the paragraphs of its plain text.</summary>
    public void WriteLines(LayoutPage page)
    {
        for (var index = 0; index < page.Lines.Count; index++)
        {
            var line = page.Lines[index];
            if (line.StartsParagraph || index == 0)
            {
                Close();
            }

            _body.Write(new Phrase(page, line.First, line.Count, index));
        }

        Close();
        WriteNotes(page, []);
    }

    /// <summary>Ends the open block or table.</summary>
    public void Close()
    {
        _body.End();
        if (_isInTable)
        {
            sink.MarkTableEnd();
        }
        else
        {
            sink.MarkBlockEnd();
        }

        _isInTable = false;
    }

    private void WriteNotes(LayoutPage page, List<PageBlock> blocks)
    {
        if (page.Comments.Count == 0 && !blocks.Exists(block => block.IsNote))
        {
            return;
        }

        sink.MarkNoteStart();
        foreach (var note in blocks.Where(block => block.IsNote).Cast<TextBlock>())
        {
            WriteRows(note, _notes);
            _notes.End();
            sink.MarkBlockEnd();
        }

        foreach (var comment in page.Comments)
        {
            sink.MarkText(comment);
            sink.MarkBlockEnd();
        }

        sink.MarkNoteEnd();
    }

    private void Write(TextBlock block)
    {
        if (block.Kind is TextKind.Preformatted)
        {
            WritePreformatted(block);
            return;
        }

        if (block.Kind is TextKind.Heading)
        {
            sink.MarkHeading(block.Level);
        }

        if (block.Kind is TextKind.Item)
        {
            var label = block.First.First.Text[..block.LabelLength];
            sink.MarkListItem(block.Level, Labels.IsDash(label) ? [] : label);
        }

        WriteRows(block, _body);
    }

    private static void WriteRows(TextBlock block, PhraseWriter writer)
    {
        var skipped = block.LabelLength;
        foreach (var row in block.Rows)
        {
            foreach (var phrase in row.Phrases)
            {
                writer.Write(phrase, skipped);
                skipped = 0;
            }
        }
    }

    private void WritePreformatted(TextBlock block)
    {
        var text = new StringBuilder();
        var first = block.First.Main.Words[0];
        var width = Math.Max((first.Right - first.Left) / first.Length, CharacterWidth * block.Size / 2);
        foreach (var (index, row) in block.Rows.Index())
        {
            if (index > 0)
            {
                text.Append('\n', row.PitchFrom(block.Rows[index - 1]) > PitchOfEmptyLine ? 2 : 1);
            }

            var right = block.Box.Left;
            var least = 0;
            foreach (var phrase in row.Phrases)
            {
                foreach (var word in phrase.Words)
                {
                    text.Append(' ', (int)Math.Clamp(MathF.Round((word.Left - right) / width), least, WidestIndent));
                    text.Append(phrase.Page.TextOf(word));
                    right = word.Right;
                    least = 1;
                }
            }
        }

        sink.MarkPreformatted(continuesLast: float.IsPositiveInfinity(block.PitchAbove));
        sink.MarkText(text.ToString());
    }

    private void Write(TableBlock table)
    {
        if (!_isInTable)
        {
            sink.MarkTableStart(TableKind.Data);
        }

        _isInTable = true;
        foreach (var row in table.Rows)
        {
            for (var column = 0; column < row.Length; column++)
            {
                var isAtEdge = column == 0 || column == row.Length - 1;
                if (row[column] is not null || isAtEdge)
                {
                    sink.MarkCell(column);
                }

                if (row[column] is not { } cell)
                {
                    continue;
                }

                foreach (var phrase in cell)
                {
                    _body.Write(phrase);
                }

                _body.End();
            }

            sink.MarkRowEnd();
        }
    }
}
