namespace IngestProxy.Extraction.Output;

/// <summary>
/// Writes running text without its soft hyphens, which would break words, and knows whether a word is open.
/// </summary>
internal sealed class ProseWriter(TextSink text)
{
    private char _last = '\n';

    public TextSink Text => text;

    public bool IsAtLineStart => _last == '\n';

    public bool IsInWord => !char.IsWhiteSpace(_last);

    public void Write(ReadOnlySpan<char> characters)
    {
        text.AppendWithoutSoftHyphens(characters);
        if (!characters.IsEmpty)
        {
            _last = characters[^1];
        }
    }

    /// <summary>
    /// Writes text in which a run of white space counts as one space, and as none at the start of a line.
    /// </summary>
    public void WriteCollapsed(ReadOnlySpan<char> characters)
    {
        int gap;
        while ((gap = characters.IndexOfAny('\t', '\r', '\n')) >= 0)
        {
            Write(IsInWord ? characters[..gap] : characters[..gap].TrimStart(' '));
            Separate(' ');
            characters = characters[gap..].TrimStart(" \t\r\n");
        }

        Write(IsInWord ? characters : characters.TrimStart(' '));
    }

    /// <summary>Keeps the next word apart from the last.</summary>
    public void Separate(char separator)
    {
        if (IsInWord)
        {
            _last = separator;
            text.Append(separator);
        }
    }

    /// <inheritdoc cref="TextSink.Indent"/>
    public void Indent()
    {
        text.Indent();
        _last = '\t';
    }

    /// <summary>Notes that a word is open. Call it after writing a word straight to <see cref="Text"/>.</summary>
    public void MarkInWord() => _last = '\uFFFC';

    public void EndLine()
    {
        if (!IsAtLineStart)
        {
            Write("\n");
        }

        text.MarkBlockBoundary();
    }

    /// <summary>Writes, on lines of its own, what another writer has set aside, and empties that writer.</summary>
    public void TakeFrom(ProseWriter aside)
    {
        if (aside.Text.Length == 0 && !aside.Text.IsFull)
        {
            return;
        }

        EndLine();
        aside.EndLine();
        text.AppendAside(aside.Text);
        aside.Text.Clear();
    }
}
