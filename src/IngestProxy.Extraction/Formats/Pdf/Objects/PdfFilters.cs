using System.Buffers.Binary;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The filters that .NET does not have.</summary>
internal static class PdfFilters
{
    /// <summary>ISO 32000-1, 7.4.3.</summary>
    public static byte[] DecodeAscii85(byte[] source)
    {
        var digits = source.AsSpan(0, source.AsSpan().IndexOf((byte)'~') is >= 0 and var end ? end : source.Length);
        var bytes = new byte[4L * ((digits.Length / 5) + digits.Count((byte)'z') + 1)];
        var group = 0u;
        var count = 0;
        var length = 0;
        foreach (var next in digits)
        {
            if (next == 'z')
            {
                length += 4;
            }

            if (next is < (byte)'!' or > (byte)'u')
            {
                continue;
            }

            group = (group * 85) + next - '!';
            if (++count < 5)
            {
                continue;
            }

            BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(length), group);
            group = 0;
            count = 0;
            length = length + 4;
        }

        // A last group that is short is filled up with the highest digit, and gives a byte less than it has digits.
        for (var filled = count; filled < 5; filled++)
        {
            group = (group * 85) + 84;
        }

        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(length), group);
        return bytes[..(length + Math.Max(count - 1, 0))];
    }

    /// <summary>ISO 32000-1, 7.4.4.2. Each entry of the table is a stretch of what has been written.</summary>
    public static byte[] DecodeLzw(byte[] source, ExtractionBudget budget)
    {
        const int Clear = 256,
            End = 257,
            FirstEntry = 258;
        var bytes = new List<byte>();
        var table = new List<(int Start, int Length)>();
        var bits = 0;
        var held = 0;
        foreach (var next in source)
        {
            bits = (bits << 8) | next;
            held = held + 8;
            var width = Math.Min(int.Log2(FirstEntry + table.Count) + 1, 12);
            if (held < width)
            {
                continue;
            }

            held -= width;
            var code = (bits >> held) & ((1 << width) - 1);
            var start = bytes.Count;
            if (code == End || code - FirstEntry >= table.Count)
            {
                break;
            }

            if (code == Clear)
            {
                table.Clear();
                continue;
            }

            if (code < Clear)
            {
                bytes.Add((byte)code);
            }
            else
            {
                for (var at = 0; at < table[code - FirstEntry].Length; at++)
                {
                    bytes.Add(bytes[table[code - FirstEntry].Start + at]);
                }
            }

            budget.CountInflated(bytes.Count - start);
            if (FirstEntry + table.Count < 4096)
            {
                table.Add((start, bytes.Count - start + 1));
            }
        }

        return [.. bytes];
    }

    /// <summary>ISO 32000-1, 7.4.5: a byte says how many bytes to copy, or how often to repeat the next.</summary>
    public static byte[] DecodeRunLength(ReadOnlySpan<byte> source, ExtractionBudget budget)
    {
        const int End = 128;
        var bytes = new List<byte>();
        while (source is [not End and var length, var first, ..])
        {
            var used = length < End ? Math.Min(length + 2, source.Length) : 2;
            if (length < End)
            {
                bytes.AddRange(source[1..used]);
            }
            else
            {
                bytes.AddRange(Enumerable.Repeat(first, 257 - length));
            }

            budget.CountInflated(length < End ? used - 1 : 257 - length);
            source = source[used..];
        }

        return [.. bytes];
    }

    /// <summary>
    /// ISO 32000-1, 7.4.4.4: each row starts with a byte that says from which neighbours it was predicted.
    /// </summary>
    public static byte[] UndoPngPrediction(ReadOnlySpan<byte> source, PdfDictionary layout)
    {
        var pixelBits =
            Math.Clamp(layout.Number("Colors") ?? 1, 1, 32) * Math.Clamp(layout.Number("BitsPerComponent") ?? 8, 1, 16);
        var pixel = (int)(pixelBits + 7) / 8;
        var width = (int)((Math.Clamp(layout.Number("Columns") ?? 1, 1, 1 << 20) * pixelBits) + 7) / 8;
        var bytes = new byte[source.Length - ((source.Length + width) / (width + 1))];
        for (var (start, from) = (0, 0); start < bytes.Length; start += width)
        {
            var kind = source[from++];
            var end = Math.Min(start + width, bytes.Length);
            for (var at = start; at < end; at++)
            {
                var above = start > 0 ? bytes[at - width] : 0;

                // Cross-reference streams, which are most of what comes here, use only the byte above.
                var left = kind != 2 && at - start >= pixel ? bytes[at - pixel] : 0;
                bytes[at] = (byte)(
                    source[from++]
                    + (
                        kind == 2
                            ? above
                            : kind switch
                            {
                                1 => left,
                                3 => (left + above) / 2,
                                4 => Paeth(
                                    left,
                                    above,
                                    start > 0 && at - start >= pixel ? bytes[at - width - pixel] : 0
                                ),
                                _ => 0,
                            }
                    )
                );
            }
        }

        return bytes;
    }

    private static int Paeth(int left, int above, int corner)
    {
        var toLeft = Math.Abs(above - corner);
        var toAbove = Math.Abs(left - corner);
        var toCorner = Math.Abs(left + above - (2 * corner));
        return toLeft <= toAbove && toLeft <= toCorner ? left
            : toAbove <= toCorner ? above
            : corner;
    }
}
