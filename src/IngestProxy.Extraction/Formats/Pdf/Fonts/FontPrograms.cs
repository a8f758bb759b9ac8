using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The encoding that is built into an embedded font.</summary>
internal static class FontPrograms
{
    // The encoding of a Type 1 font is in the clear text at its start.
    private const int MaxClearText = 32 << 10;
    private const int MaxCompactFont = 1 << 20;

    /// <returns>
    /// What gives the text of a code, as <see cref="GlyphNames.TextOf"/> does; null if it cannot be read.
    /// </returns>
    public static Func<int, string>? ReadEncoding(PdfDictionary? descriptor, ExtractionBudget budget)
    {
        using var buffer = new PdfBuffer();
        if (descriptor?.Dictionary("FontFile3") is { } compact)
        {
            if (!PdfStreams.TryAppend(compact, buffer, MaxCompactFont, budget))
            {
                return null;
            }

            return CompactFont.ReadEncoding(buffer.Span) is { } texts ? code => texts[code] ?? "" : null;
        }

        if (descriptor?.Dictionary("FontFile") is not { } program)
        {
            return null;
        }

        var length = program.Number("Length1") is > 0 and < MaxClearText and var clear ? (int)clear : MaxClearText;
        return PdfStreams.TryAppend(program, buffer, length, budget)
            ? ReadType1(new PdfOrigin(program.Origin.File, buffer.Memory))
            : null;
    }

    // Adobe Type 1 Font Format, 2.2: "/Encoding StandardEncoding def", or an array that is filled by "dup 65 /A put"
    // and ends at "def".
    private static Func<int, string>? ReadType1(PdfOrigin program)
    {
        var bytes = program.Bytes.Span;
        if (bytes.IndexOf("/Encoding"u8) is not (>= 0 and var start))
        {
            return null;
        }

        var parser = new PdfParser(program, start + "/Encoding".Length);
        if (parser.Take("StandardEncoding"u8))
        {
            return code => BaseEncodings.TextOf(BaseEncodings.Standard, code);
        }

        if (!parser.TryReadInteger(out _) || !parser.Take("array"u8))
        {
            return null;
        }

        var names = new string?[256];
        while (!parser.Take("def"u8))
        {
            if (parser.Position >= bytes.Length)
            {
                return null;
            }

            if (!parser.Take("dup"u8))
            {
                parser.Read();
                continue;
            }

            if (
                !parser.TryReadInteger(out var code)
                || code is < 0 or > byte.MaxValue
                || parser.Read() is not string name
            )
            {
                return null;
            }

            names[code] = name;
        }

        return code => names[code] is { } name ? GlyphNames.TextOf(name) : "";
    }
}
