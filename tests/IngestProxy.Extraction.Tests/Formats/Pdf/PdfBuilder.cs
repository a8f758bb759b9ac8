using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>Writes a PDF of one page. Its own objects are 1 to 5, so the first of <see cref="Objects"/> is 6.</summary>
internal sealed class PdfBuilder
{
    public string Content { get; init; } = "";

    public string Catalog { get; init; } = "";

    public string Page { get; init; } = "";

    public string Info { get; init; } = "";

    public string[] Objects { get; init; } = [];

    public static string Stream(string data, string entries = "") =>
        $"<<{entries}/Length {data.Length}>>stream\n{data}\nendstream";

    public static string Deflated(string data, Func<byte[], byte[]>? damage = null)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(Encoding.UTF8.GetBytes(data));
        }

        var bytes = damage is null ? packed.ToArray() : damage(packed.ToArray());
        return Stream(Encoding.Latin1.GetString(bytes), "/Filter/FlateDecode");
    }

    public byte[] Build()
    {
        string[] objects =
        [
            $"<</Type/Catalog/Pages 2 0 R{Catalog}>>",
            "<</Type/Pages/Kids[3 0 R]/Count 1>>",
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R"
                + $"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>{Page}>>",
            Stream($"BT /F 12 Tf 14 TL 50 700 Td {Content} ET"),
            $"<<{Info}>>",
            .. Objects,
        ];
        return FileOf(objects, "/Info 5 0 R");
    }

    /// <summary>A file of these objects, of which the first is the catalog.</summary>
    public static byte[] FileOf(IReadOnlyList<string> objects, string trailerEntries = "")
    {
        var body = new StringBuilder("%PDF-1.6\n");
        var table = new StringBuilder($"xref\n0 {objects.Count + 1}\n0000000000 65535 f \n");
        foreach (var (index, value) in objects.Index())
        {
            table.Append(CultureInfo.InvariantCulture, $"{body.Length:D10} 00000 n \n");
            body.Append(CultureInfo.InvariantCulture, $"{index + 1} 0 obj\n{value}\nendobj\n");
        }

        var trailer = $"trailer<</Root 1 0 R{trailerEntries}/Size {objects.Count + 1}>>\nstartxref\n{body.Length}";
        return Encoding.Latin1.GetBytes($"{body}{table}{trailer}\n%%EOF");
    }
}
