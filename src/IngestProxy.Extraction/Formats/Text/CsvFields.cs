namespace IngestProxy.Extraction.Formats.Text;

/// <summary>
/// Splits delimited text into fields (RFC 4180). It never fails: a quote that is not closed properly is a character
/// like any other, so it cannot swallow the rows after it.
/// </summary>
internal ref struct CsvFields(ReadOnlySpan<char> text, char delimiter)
{
    private ReadOnlySpan<char> _rest = text;

    /// <summary>Without the quotes around it.</summary>
    public ReadOnlySpan<char> Field { get; private set; }

    public bool IsQuoted { get; private set; }

    public bool EndsRow { get; private set; } = true;

    public bool Next()
    {
        if (_rest.IsEmpty && EndsRow)
        {
            return false;
        }

        IsQuoted = TryTakeQuoted();
        if (!IsQuoted)
        {
            Field = _rest.IndexOfAny(delimiter, '\r', '\n') is >= 0 and var end ? _rest[..end] : _rest;
            _rest = _rest[Field.Length..];
        }

        EndsRow = !_rest.StartsWith(delimiter);
        _rest = EndsRow ? _rest.TrimStart("\r\n") : _rest[1..];
        return true;
    }

    private bool TryTakeQuoted()
    {
        if (_rest.TrimStart(' ') is not ['"', .. var inside])
        {
            return false;
        }

        for (var at = 0; inside[at..].IndexOf('"') is >= 0 and var offset; at += 2)
        {
            at += offset;
            if (inside[at..] is ['"', '"', ..])
            {
                continue;
            }

            var after = inside[(at + 1)..].TrimStart(' ');
            if (after is [not ('\r' or '\n') and var next, ..] && next != delimiter)
            {
                return false;
            }

            var field = inside[..at];
            Field = field.Contains('"') ? field.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : field;
            _rest = after;
            return true;
        }

        return false;
    }
}
