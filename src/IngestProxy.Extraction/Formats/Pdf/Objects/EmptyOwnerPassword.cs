using System.Globalization;
using System.Text;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// A file whose owner's password is empty opens without one (ISO 32000-2, 7.6.4.3.3), but PDFium tries an empty
/// password only as the user's.
/// </summary>
internal static class EmptyOwnerPassword
{
    // A larger file is not copied, and stays locked.
    private const int MaxBytes = 64 << 20;

    /// <summary>Copies a file, with an update (7.5.6) in which the user's password is empty too.</summary>
    /// <returns>Null if the owner's password is not empty.</returns>
    public static byte[]? Share(ReadOnlyMemory<byte> bytes, ExtractionBudget budget)
    {
        if (bytes.Length > MaxBytes)
        {
            return null;
        }

        if (new PdfFile(bytes, budget) is not { IsSound: true, Trailer: { } trailer })
        {
            return null;
        }

        if (trailer.Dictionary("Encrypt") is not { } settings)
        {
            return null;
        }

        if (PdfSecurity.AsEmptyUserPassword(settings) is not var (check, wrappedKey))
        {
            return null;
        }

        var body = trailer.Origin.Bytes.Span;
        var offsetStart = body.LastIndexOf("startxref"u8) + "startxref".Length;
        _ = new PdfParser(trailer.Origin, offsetStart).TryReadInteger(out var previous);
        var keys = settings.Keys.Where(key => key is not ("R" or "U" or "UE"));
        var kept = string.Concat(keys.Select(key => Entry(settings, key)));
        var update = string.Create(
            CultureInfo.InvariantCulture,
            $"""

            xref
            0 1
            0000000000 65535 f{' '}
            trailer <<{Entry(trailer, "Root")}{Entry(trailer, "Info")}{Entry(trailer, "ID")}{Entry(trailer, "Size")}
            /Prev {previous}
            /Encrypt <<{kept}/R 5/U <{Convert.ToHexString(check)}>/UE <{Convert.ToHexString(wrappedKey)}>>> >>
            startxref
            {body.Length + 1}
            %%EOF
            """
        );
        return [.. body, .. Encoding.Latin1.GetBytes(update)];
    }

    // An entry as the file spells it.
    private static string Entry(PdfDictionary dictionary, string key)
    {
        if (dictionary.PositionOf(key) is not (>= 0 and var start))
        {
            return "";
        }

        var parser = new PdfParser(dictionary.Origin, start);
        parser.Read();
        return $"/{key} {Encoding.Latin1.GetString(dictionary.Origin.Bytes.Span[start..parser.Position])}\n";
    }
}
