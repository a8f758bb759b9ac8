using System.Buffers;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>Finds the operators of a content stream (ISO 32000-1, 7.8.2), and holds the operands of the last.</summary>
internal sealed class ContentScanner : IDisposable
{
    // A string has at most 32,767 bytes (annex C.2).
    private const int MostNumbers = 8, MostCodes = 1 << 15;

    private readonly byte[] _codes = ArrayPool<byte>.Shared.Rent(MostCodes);
    private readonly float[] _numbers = new float[MostNumbers];
    private int _numberCount, _nameStart, _nameEnd;
    private int[] _stringEnds = new int[64];
    private float[] _shifts = new float[65];

    /// <summary>Whether the strings came in an array.</summary>
    public bool HasArray { get; private set; }

    /// <summary>Where the last operand begins if it is a dictionary; otherwise -1.</summary>
    public int DictionaryStart { get; private set; }

    public int NameCount { get; private set; }

    /// <summary>The strings that are not empty.</summary>
    public int StringCount { get; private set; }

    /// <summary>The bytes of all strings, one after another.</summary>
    public ReadOnlySpan<byte> Codes => _codes.AsSpan(0, StringCount == 0 ? 0 : _stringEnds[StringCount - 1]);

    /// <summary>Where each string ends in <see cref="Codes"/>.</summary>
    public ReadOnlySpan<int> StringEnds => _stringEnds.AsSpan(0, StringCount);

    /// <summary>How far an array moves forward before each string and after the last, in thousandths of the font's size.</summary>
    public ReadOnlySpan<float> Shifts => _shifts.AsSpan(0, StringCount + 1);

    public ReadOnlySpan<byte> LastName(ReadOnlySpan<byte> content) =>
        NameCount > 0 ? content[_nameStart.._nameEnd] : throw new PdfDoubtException("an operator without its name");

    public ReadOnlySpan<float> Numbers(int count) =>
        _numberCount == count ? _numbers.AsSpan(0, count) : throw new PdfDoubtException("an operator without its numbers");

    /// <summary>Reads up to and including the next operator.</summary>
    public Operator Next(PdfOrigin origin, ReadOnlySpan<byte> content, ref int position)
    {
        (_numberCount, NameCount, StringCount, HasArray, DictionaryStart, _shifts[0]) = (0, 0, 0, false, -1, 0);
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
                var (start, letters) = (at, 0);
                for (; (uint)at < (uint)content.Length && !PdfSyntax.EndsToken(content[at]); at++) letters = (letters << 8) | content[at];
                position = at;
                return at - start <= 3 ? (Operator)letters : throw Damaged();
            }
        }

        return Operator.End;
    }

    /// <summary>
    /// Where an inline image (8.9.7) ends. Its data may hold the same two letters by chance, but hardly with text after them, and what
    /// followed would then be no operators.
    /// </summary>
    public static int SkipInlineImage(ReadOnlySpan<byte> content, int at)
    {
        const int Sample = 8;
        while (content[at..].IndexOf("EI"u8) is >= 0 and var found)
        {
            at += found + 2;
            var after = content.Slice(at, Math.Min(Sample, content.Length - at));
            var isText = after.IsEmpty || after[0] is not 0 && PdfSyntax.IsWhiteSpace(after[0]);
            foreach (var next in after) isText &= next is (>= 0x20 and < 0x7F) or (byte)'\r' or (byte)'\n' or (byte)'\t';
            if (isText) return at;
        }

        throw Damaged();
    }

    public static PdfDoubtException Damaged() => new("damaged content");

    public void Dispose() => ArrayPool<byte>.Shared.Return(_codes);

    private int ReadDelimited(PdfOrigin origin, ReadOnlySpan<byte> content, int at)
    {
        switch (content[at])
        {
            case (byte)'/':
                NameCount++;
                _nameStart = at + 1;
                return _nameEnd = PdfSyntax.TokenEnd(content, at + 1);
            case (byte)'[' when StringCount == 0:
                return ReadArray(content, at + 1);
            case (byte)'<' when content[at..] is [_, (byte)'<', ..]:
                var parser = new PdfParser(origin, DictionaryStart = at);
                parser.Skip();
                return parser.Position;
            case (byte)'(' or (byte)'<' when StringCount == 0:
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
                _shifts[StringCount] -= (float)number;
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

    private int ReadString(ReadOnlySpan<byte> content, int at)
    {
        var (source, used) = (at + 1, StringCount == 0 ? 0 : _stringEnds[StringCount - 1]);
        if (StringCount == _stringEnds.Length) MakeRoom();
        var text = content.Slice(source, Math.Min(content.Length - source, MostCodes - used));
        var (length, written) = content[at] == '('
            ? PdfStrings.CopyLiteral(text, _codes.AsSpan(used))
            : PdfStrings.CopyHex(text, _codes.AsSpan(used));
        if (written > 0)
        {
            _stringEnds[StringCount++] = used + written;
            _shifts[StringCount] = 0;
        }

        // A string that takes all that is left is too long, or was never closed.
        return length < text.Length ? source + length : throw Damaged();
    }

    private void MakeRoom()
    {
        Array.Resize(ref _stringEnds, 2 * StringCount);
        Array.Resize(ref _shifts, (2 * StringCount) + 1);
    }
}
