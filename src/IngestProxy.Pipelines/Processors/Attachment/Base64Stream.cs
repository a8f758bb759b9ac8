using System.Buffers;
using System.Buffers.Text;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>
/// Decodes base64 as it is read, straight from the JSON string that holds it. It takes base64 as people produce it:
/// with white space, without padding, in the URL-safe alphabet, or as a <c>data:</c> URL.
/// </summary>
internal sealed class Base64Stream : ForwardStream
{
    private const int BlockDigits = 32 << 10;
    private const int LongestDataUrlHeader = 1024;

    private static readonly SearchValues<byte> Alphabet = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8
    );

    private ReadOnlyMemory<byte> _json;
    private byte[]? _block;
    private Memory<byte> _decoded;
    private bool _hasSeenPadding;

    public Base64Stream(TextValue text)
    {
        if (text.Json is { } json)
        {
            _json = json;
        }
        else
        {
            using var escaped = new OutputBuffer();
            JsonStrings.Escape(text.Text, escaped);
            _json = escaped.ToArray();
        }

        _json = _json[DataUrlHeaderLength(_json.Span)..];
    }

    /// <summary>How many bytes have been read so far.</summary>
    public long BytesRead { get; private set; }

    /// <summary>Whether the text has turned out not to be base64.</summary>
    public bool HasFailed { get; private set; }

    /// <exception cref="IngestException">The text is not base64.</exception>
    public override int Read(Span<byte> buffer)
    {
        var count = _decoded.IsEmpty && !_hasSeenPadding ? DecodeWithoutCopy(buffer) : 0;
        if (count == 0)
        {
            if (_decoded.IsEmpty && !_json.IsEmpty)
            {
                DecodeBlock();
            }

            count = Math.Min(buffer.Length, _decoded.Length);
            _decoded.Span[..count].CopyTo(buffer);
            _decoded = _decoded[count..];
        }

        BytesRead += count;
        return count;
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    protected override void Dispose(bool disposing)
    {
        if (_block is not null)
        {
            ArrayPool<byte>.Shared.Return(_block);
        }

        _block = null;
        _decoded = default;
        _json = default;
        base.Dispose(disposing);
    }

    private static int DataUrlHeaderLength(ReadOnlySpan<byte> json)
    {
        var start = json[..Math.Min(json.Length, LongestDataUrlHeader)];
        var comma = start.IndexOf((byte)',');
        if (comma < 0)
        {
            return 0;
        }

        var header = JsonStrings.Unescape(start[..comma]).AsSpan().Trim();
        var isDataUrl =
            header.StartsWith("data:", StringComparison.OrdinalIgnoreCase)
            && header.EndsWith(";base64", StringComparison.OrdinalIgnoreCase);
        return isDataUrl ? comma + 1 : 0;
    }

    private IngestException IllegalCharacter(int character)
    {
        // Java's decoder sees the text as signed Latin-1 bytes, with "?" (3f) for any other character.
        var asJavaPrintsIt = character switch
        {
            > 0xFF => "3f",
            > 0x7F => $"-{0x100 - character:x}",
            _ => $"{character:x}",
        };
        return Fail("Illegal base64 character " + asJavaPrintsIt);
    }

    private IngestException Fail(string reason)
    {
        HasFailed = true;
        return IngestException.IllegalArgument(reason);
    }

    // Most files are nothing but base64 digits up to their last group, and are decoded straight into the buffer.
    // Returns 0 if the next stretch holds any other character.
    private int DecodeWithoutCopy(Span<byte> buffer)
    {
        var groups = Math.Min((_json.Length - 1) / 4, buffer.Length / 3);
        Base64.DecodeFromUtf8(_json.Span[..(4 * groups)], buffer, out _, out var written, isFinalBlock: false);
        if (written != 3 * groups)
        {
            return 0;
        }

        _json = _json[(4 * groups)..];
        return written;
    }

    private void DecodeBlock()
    {
        _block ??= ArrayPool<byte>.Shared.Rent(2 * BlockDigits);
        var digits = _block.AsSpan(0, BlockDigits);
        var count = GatherDigits(digits);

        // Only the last block can end in the middle of a group of four. Zeros complete it, and are cut off again.
        if (count % 4 == 1)
        {
            throw Fail("Last unit does not have enough valid bits");
        }

        var missingDigits = (4 - (count % 4)) % 4;
        digits.Slice(count, missingDigits).Fill((byte)'A');

        // The digits are decoded into the other half of the block, because .NET has no vectorised code for decoding in
        // place.
        Base64.DecodeFromUtf8(digits[..(count + missingDigits)], _block.AsSpan(BlockDigits), out _, out var written);
        _decoded = _block.AsMemory(BlockDigits, written - missingDigits);
    }

    private int GatherDigits(Span<byte> digits)
    {
        var json = _json.Span;
        var count = 0;
        while (count < digits.Length && !json.IsEmpty)
        {
            var window = json[..Math.Min(json.Length, digits.Length - count)];
            var run = _hasSeenPadding ? 0 : CountLeadingDigits(window);
            window[..run].CopyTo(digits[count..]);
            count += run;
            json = json[run..];
            if (run < window.Length && ReadSpecialCharacter(ref json) is { } digit)
            {
                digits[count++] = digit;
            }
        }

        _json = _json[^json.Length..];
        return count;
    }

    private static int CountLeadingDigits(ReadOnlySpan<byte> text)
    {
        var firstOther = text.IndexOfAnyExcept(Alphabet);
        return firstOther < 0 ? text.Length : firstOther;
    }

    // Reads one character that is not a plain digit, and returns the digit that it stands for, if any.
    private byte? ReadSpecialCharacter(ref ReadOnlySpan<byte> json)
    {
        int character;
        int length;
        if (json[0] == '\\')
        {
            (character, length) = JsonStrings.ReadEscape(json);
        }
        else
        {
            Rune.DecodeFromUtf8(json, out var rune, out length);
            character = rune.Value;
        }

        json = json[length..];
        _hasSeenPadding |= character == '=';
        if (character is '=' or ' ' or '\t' or '\r' or '\n')
        {
            return null;
        }

        var digit = character switch
        {
            '-' => '+',
            '_' => '/',
            _ => character,
        };
        if (digit > 0x7F || !Alphabet.Contains((byte)digit))
        {
            throw IllegalCharacter(character);
        }

        return _hasSeenPadding ? throw IllegalCharacter('=') : (byte)digit;
    }
}
