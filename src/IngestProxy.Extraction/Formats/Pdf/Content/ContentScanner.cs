using System.Buffers;
using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>Finds the operators of a content stream (ISO 32000-1, 7.8.2), and holds the operands of the last.</summary>
internal sealed class ContentScanner : IDisposable
{
    // A string has at most 32,767 bytes (annex C.2).
    private const int MostNumbers = 8,
        FewBytes = 16,
        MostCodes = (1 << 15) - 1;

    private readonly float[] _numbers = new float[MostNumbers];
    private readonly byte[] _codes = ArrayPool<byte>.Shared.Rent(MostCodes + 1);
    private readonly float[] _shifts = ArrayPool<float>.Shared.Rent(MostCodes + 1);
    private int _numberCount,
        _nameStart,
        _nameEnd,
        _codeCount,
        _stringEnds;

    /// <summary>Whether the strings came in an array.</summary>
    public bool HasArray { get; private set; }

    /// <summary>Where the last dictionary among the operands begins, or -1.</summary>
    public int DictionaryStart { get; private set; }

    /// <summary>The bytes of all strings, one after another.</summary>
    public ReadOnlySpan<byte> Codes => _codes.AsSpan(0, _codeCount);

    /// <summary>
    /// How far an array moves forward before each of those bytes and after the last, in thousandths of the font's size.
    /// </summary>
    public ReadOnlySpan<float> Shifts => _shifts.AsSpan(0, _codeCount + 1);

    /// <summary>Whether a string would end within a code of two bytes.</summary>
    public bool HasOddString => (_stringEnds & 1) != 0;

    /// <summary>The numbers among the operands; none if there are more than any operator takes.</summary>
    public ReadOnlySpan<float> AllNumbers => _numbers.AsSpan(0, _numberCount <= MostNumbers ? _numberCount : 0);

    public ReadOnlySpan<byte> LastName(ReadOnlySpan<byte> content) =>
        _nameStart > 0 ? content[_nameStart.._nameEnd] : throw new PdfDoubtException("an operator without its name");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Numbers(int count) =>
        _numberCount == count
            ? _numbers.AsSpan(0, count)
            : throw new PdfDoubtException("an operator without its numbers");

    /// <summary>Reads up to and including the next operator.</summary>
    public Operator Next(PdfOrigin origin, ReadOnlySpan<byte> content, ref int position)
    {
        _numberCount = _nameStart = _codeCount = _stringEnds = 0;
        HasArray = false;
        DictionaryStart = -1;
        _shifts[0] = 0;
        var at = position;
        while ((uint)at < (uint)content.Length)
        {
            var first = content[at];
            if (PdfSyntax.IsWhiteSpace(first))
            {
                at++;
            }
            else if (PdfSyntax.StartsNumber(first))
            {
                (var number, at) = PdfSyntax.ReadNumber(content, at);
                _numbers[_numberCount++ & (MostNumbers - 1)] = double.IsNaN(number) ? throw Damaged() : (float)number;
            }
            else if (PdfSyntax.EndsToken(first))
            {
                at = ReadDelimited(origin, content, at);
            }
            else
            {
                var start = at;
                var letters = 0;
                for (; (uint)at < (uint)content.Length && !PdfSyntax.EndsToken(content[at]); at++)
                {
                    letters = (letters << 8) | content[at];
                }

                position = at;
                return at - start <= 3 ? (Operator)letters : throw Damaged();
            }
        }

        return Operator.End;
    }

    /// <summary>
    /// Where an inline image (8.9.7) ends. Its data may hold the same two letters by chance, but hardly with text after
    /// them, and what followed would then be no operators.
    /// </summary>
    public static int SkipInlineImage(ReadOnlySpan<byte> content, int at)
    {
        const int Sample = 8,
            LongestDictionary = 512;

        // Data in ASCII85 is all text, but has a mark of its own at its end.
        var start = content.Slice(at, Math.Min(LongestDictionary, content.Length - at));
        var dictionary = start[..Math.Max(start.IndexOf("ID"u8), 0)];
        var isAscii85 = dictionary.IndexOf("/A85"u8) >= 0 || dictionary.IndexOf("/ASCII85Decode"u8) >= 0;
        if (isAscii85)
        {
            at += Math.Max(content[at..].IndexOf("~>"u8), 0);
        }

        while (content[at..].IndexOf("EI"u8) is >= 0 and var found)
        {
            at += found + 2;
            var after = content.Slice(at, Math.Min(Sample, content.Length - at));
            var isText = after.IsEmpty || after[0] is not 0 && PdfSyntax.IsWhiteSpace(after[0]);
            foreach (var next in after)
            {
                isText &= next is (>= 0x20 and < 0x7F) or (byte)'\r' or (byte)'\n' or (byte)'\t';
            }

            if (isText)
            {
                return at;
            }
        }

        throw Damaged();
    }

    public static PdfDoubtException Damaged() => new("damaged content");

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_codes);
        ArrayPool<float>.Shared.Return(_shifts);
    }

    private int ReadDelimited(PdfOrigin origin, ReadOnlySpan<byte> content, int at)
    {
        switch (content[at])
        {
            case (byte)'/':
                _nameStart = at + 1;
                return _nameEnd = PdfSyntax.TokenEnd(content, at + 1);
            case (byte)'[' when _codeCount == 0:
                return ReadArray(content, at + 1);
            case (byte)'<' when content[at..] is [_, (byte)'<', ..]:
                DictionaryStart = at;
                var parser = new PdfParser(origin, at);
                parser.Skip();
                return parser.Position < content.Length ? parser.Position : throw Damaged();
            case (byte)'(' or (byte)'<' when _codeCount == 0:
                return ReadString(content, at);
            case (byte)'%':
                return PdfSyntax.TokenStart(content, at);
            default:
                throw Damaged();
        }
    }

    private int ReadArray(ReadOnlySpan<byte> content, int at)
    {
        HasArray = true;
        while ((uint)at < (uint)content.Length)
        {
            var first = content[at];
            if (first is (byte)'(' or (byte)'<')
            {
                at = ReadString(content, at);
            }
            else if (PdfSyntax.StartsNumber(first))
            {
                (var number, at) = PdfSyntax.ReadNumber(content, at);
                _shifts[_codeCount] -= (float)number;
            }
            else if (first == ']')
            {
                return at + 1;
            }
            else
            {
                at = PdfSyntax.IsWhiteSpace(first) ? at + 1 : throw Damaged();
            }
        }

        throw Damaged();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadString(ReadOnlySpan<byte> content, int at)
    {
        var source = at + 1;
        var used = _codeCount;
        var text = content.Slice(source, Math.Min(content.Length - source, MostCodes - used));
        var (length, written) =
            content[at] == '('
                ? PdfStrings.CopyLiteral(text, _codes.AsSpan(used))
                : PdfStrings.CopyHex(text, _codes.AsSpan(used));

        // Most strings in an array are short, and a fixed length is cleared without a call.
        if (written <= FewBytes && used + FewBytes < MostCodes)
        {
            _shifts.AsSpan(used + 1, FewBytes).Clear();
        }
        else
        {
            _shifts.AsSpan(used + 1, written).Clear();
        }

        _codeCount = used + written;
        _stringEnds |= _codeCount;

        // A string that takes all that is left is too long, or was never closed.
        return length < text.Length ? source + length : throw Damaged();
    }
}
