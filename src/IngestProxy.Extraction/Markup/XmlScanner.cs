using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Splits UTF-8 XML into tags and text. It decodes only what it is asked for, where <c>XmlReader</c> decodes and checks
/// all of the formatting that makes up most of an Office file. It reads past faults, and knows no DTD, so it expands
/// and opens nothing.
/// </summary>
/// <param name="input">The bytes, which are disposed of with this scanner.</param>
internal sealed class XmlScanner(ByteWindow input) : IDisposable
{
    private int _tagLength;
    private bool _inCData;

    /// <summary>What is between the angle brackets of the current tag. Empty once the scanner has left it.</summary>
    public ReadOnlySpan<byte> Tag => _tagLength == 0 ? [] : input.Unread[1..(_tagLength - 1)];

    /// <summary>As much of the markup after the current token as has been read.</summary>
    public ReadOnlySpan<byte> Ahead => _inCData ? [] : input.Unread[_tagLength..];

    private static ReadOnlySpan<byte> CDataStart => "<![CDATA["u8;

    private static ReadOnlySpan<byte> CDataEnd => "]]>"u8;

    /// <param name="wantsText">Whether to stop at text, which must then be taken with <see cref="ReadText"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public XmlToken Next(bool wantsText)
    {
        input.Advance(_tagLength);
        _tagLength = 0;

        // Nearly every token is a plain tag that follows another at once.
        var rest = input.Unread;
        if (_inCData || rest is not [(byte)'<', not ((byte)'!' or (byte)'?'), ..])
        {
            return NextOfAnyKind(wantsText);
        }

        _tagLength = LengthOfPlainTag(rest);
        if (_tagLength == 0)
        {
            return NextOfAnyKind(wantsText);
        }

        return rest[1] == '/' ? XmlToken.EndTag : XmlToken.StartTag;
    }

    /// <summary>Decodes some of the current text. <see cref="Next"/> says whether there is more.</summary>
    /// <param name="destination">A buffer that is at least twice <see cref="XmlText.LongestReference"/> long.</param>
    public int ReadText(Span<char> destination)
    {
        var hasMore = input.Has(XmlText.LongestReference * 2);
        var text = input.Unread[..Math.Min(input.Unread.Length, destination.Length)];
        var end = _inCData ? text.IndexOf(CDataEnd) : text.IndexOf((byte)'<');
        if (end >= 0)
        {
            text = text[..end];
        }
        else if (hasMore)
        {
            text = text[..XmlText.SafeCut(text)];
        }

        var count = XmlText.Decode(text, destination, hasReferences: !_inCData);
        input.Advance(text.Length + (_inCData && end >= 0 ? CDataEnd.Length : 0));
        _inCData &= end < 0;
        return count;
    }

    /// <summary>Moves past the current token and some of <see cref="Ahead"/>.</summary>
    public void Pass(int length)
    {
        input.Advance(_tagLength + length);
        _tagLength = 0;
    }

    public void Dispose() => input.Dispose();

    // Returns the length of the tag if its first ">" has been read, follows an even number of double quotes, and has no
    // single quote before it. Otherwise returns zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOfPlainTag(ReadOnlySpan<byte> rest)
    {
        static uint Find(Vector128<byte> block, char mark) =>
            Vector128.Equals(block, Vector128.Create((byte)mark)).ExtractMostSignificantBits();

        var quotes = 0;
        for (var at = 0; at <= rest.Length - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            var block = Vector128.Create(rest[at..]);
            var ends = Find(block, '>');
            var beforeEnd = (ends - 1) & ~ends; // The bits below the first ">", or all bits.
            if ((Find(block, '\'') & beforeEnd) != 0)
            {
                break;
            }

            quotes += BitOperations.PopCount(Find(block, '"') & beforeEnd);
            if (ends != 0)
            {
                return (quotes & 1) == 0 ? at + BitOperations.TrailingZeroCount(ends) + 1 : 0;
            }
        }

        return 0;
    }

    private XmlToken NextOfAnyKind(bool wantsText)
    {
        while (input.Has(2))
        {
            var rest = input.Unread;
            if (_inCData || rest[0] != '<')
            {
                if (wantsText)
                {
                    return XmlToken.Text;
                }

                if (!SkipText())
                {
                    break;
                }
            }
            else if (rest[1] == '/')
            {
                return input.SkipPast(">"u8) ? XmlToken.EndTag : XmlToken.EndOfPart;
            }
            else if (rest[1] is not ((byte)'!' or (byte)'?'))
            {
                return MeasureTag() ? XmlToken.StartTag : XmlToken.EndOfPart;
            }
            else if (!SkipDeclaration())
            {
                break;
            }
        }

        return XmlToken.EndOfPart;
    }

    private bool SkipText()
    {
        if (_inCData)
        {
            _inCData = false;
            return input.SkipPast(CDataEnd);
        }

        var tag = input.Unread.IndexOf((byte)'<');
        input.Advance(tag < 0 ? input.Unread.Length : tag);
        return true;
    }

    // Skips a comment, a processing instruction, one declaration of a DTD, or the start of a CDATA section.
    private bool SkipDeclaration()
    {
        _inCData = input.Has(CDataStart.Length) && input.Unread.StartsWith(CDataStart);
        if (_inCData)
        {
            input.Advance(CDataStart.Length);
            return true;
        }

        if (input.Unread.StartsWith("<!--"u8))
        {
            return input.SkipPast("-->"u8);
        }

        return input.SkipPast(input.Unread[1] == '?' ? "?>"u8 : ">"u8);
    }

    // Finds the end of a start tag, which is the first ">" outside the values of its attributes.
    private bool MeasureTag()
    {
        _tagLength = LengthOfPlainTag(input.Unread);
        if (_tagLength > 0)
        {
            return true;
        }

        var position = 0;
        var quote = 0; // The quote that opened the current value, or zero outside a value.
        do
        {
            for (var rest = input.Unread; position < rest.Length; position++)
            {
                var next = rest[position];
                if (quote == 0 && next == '>')
                {
                    _tagLength = position + 1;
                    return true;
                }

                if (quote == 0 && next is (byte)'"' or (byte)'\'')
                {
                    quote = next;
                }
                else if (next == quote)
                {
                    quote = 0;
                }
            }
        } while (input.Extend());

        return false;
    }
}
