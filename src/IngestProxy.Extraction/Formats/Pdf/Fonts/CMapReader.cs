using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// The syntax of a CMap (ISO 32000-1, 9.7.5.4): sections such as <c>2 beginbfchar … endbfchar</c>, among PostScript.
/// </summary>
internal ref struct CMapReader
{
    private const int MaxBytes = 4 << 20;

    private readonly ReadOnlySpan<byte> _bytes;
    private int _at;

    public CMapReader(PdfDictionary stream, PdfBuffer buffer, ExtractionBudget budget)
    {
        if (!PdfStreams.TryAppend(stream, buffer, MaxBytes, budget) || buffer.Length == MaxBytes)
        {
            throw Damaged();
        }

        _bytes = buffer.Span;
    }

    /// <summary>The entries of the section that was found last.</summary>
    public int Count { get; private set; }

    /// <summary>The bytes of the code that was read last.</summary>
    public int CodeLength { get; private set; }

    public static PdfDoubtException Damaged() => new("an odd CMap");

    /// <returns>What follows "begin" in the next such word; empty at the end.</returns>
    public ReadOnlySpan<byte> NextSection()
    {
        while ((_at = PdfSyntax.TokenStart(_bytes, _at)) < _bytes.Length)
        {
            if (PdfSyntax.StartsNumber(_bytes[_at]))
            {
                Count = ReadNumber();
                continue;
            }

            var word = _bytes[_at..Math.Max(PdfSyntax.TokenEnd(_bytes, _at), _at + 1)];
            _at += word.Length;
            if (word.Length > "begin".Length && word.StartsWith("begin"u8))
            {
                return word["begin".Length..];
            }

            if (word.SequenceEqual("usecmap"u8) || (word.SequenceEqual("WMode"u8) && !Take('0')))
            {
                throw Damaged();
            }
        }

        return [];
    }

    /// <summary>Makes sure that a section had as many entries as it said.</summary>
    public readonly void EndSection()
    {
        if (!_bytes[PdfSyntax.TokenStart(_bytes, _at)..].StartsWith("end"u8))
        {
            throw Damaged();
        }
    }

    public int ReadNumber()
    {
        if ((_at = PdfSyntax.TokenStart(_bytes, _at)) == _bytes.Length || !PdfSyntax.StartsNumber(_bytes[_at]))
        {
            throw Damaged();
        }

        (var number, _at) = PdfSyntax.ReadNumber(_bytes, _at);
        return (int)number;
    }

    public int ReadCode() => ReadLongCode() is <= CodeTable.LastCode and var code ? (int)code : throw Damaged();

    /// <summary>Reads a code of up to four bytes.</summary>
    public long ReadLongCode()
    {
        if (!Take('<'))
        {
            throw Damaged();
        }

        var start = _at;
        var code = 0L;
        for (; _at < _bytes.Length && PdfSyntax.HexDigit(_bytes[_at]) is >= 0 and var digit; _at++)
        {
            code = (code * 16) + digit;
            if (code > uint.MaxValue)
            {
                throw Damaged();
            }
        }

        CodeLength = (_at - start) / 2;
        return Take('>') ? code : throw Damaged();
    }

    /// <summary>
    /// Reads UTF-16 into a buffer, and gives the part that it took. Less than a whole unit says nothing.
    /// </summary>
    public Span<char> ReadText(char[] buffer)
    {
        if (!Take('<'))
        {
            throw Damaged();
        }

        var digits = 0;
        var unit = 0;
        for (; _at < _bytes.Length && _bytes[_at] != '>'; _at++)
        {
            if (PdfSyntax.HexDigit(_bytes[_at]) is >= 0 and var digit && digits < 4 * buffer.Length)
            {
                buffer[digits++ / 4] = (char)(unit = (unit << 4) | digit);
            }
            else if (!PdfSyntax.IsWhiteSpace(_bytes[_at]))
            {
                throw Damaged();
            }
        }

        return Take('>') ? buffer.AsSpan(0, digits / 4) : throw Damaged();
    }

    public bool Take(char next)
    {
        _at = PdfSyntax.TokenStart(_bytes, _at);
        if (_at == _bytes.Length || _bytes[_at] != next)
        {
            return false;
        }

        _at++;
        return true;
    }
}
