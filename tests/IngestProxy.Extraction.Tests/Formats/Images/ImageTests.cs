using System.Buffers.Binary;
using System.Text;
using IngestProxy.Extraction.Tests.Details;

namespace IngestProxy.Extraction.Tests.Formats.Images;

public sealed class ImageTests
{
    private const short Ascii = 2,
        Long = 4,
        Rational = 5;

    [Fact]
    public void A_photo_gives_its_time_place_and_caption_and_no_text()
    {
        var exif = new Tiff();
        var taken = exif.Directory((0x9003, Ascii, Text("2024:05:01 12:00:00")), (0x9011, Ascii, Text("+02:00")));
        var place = exif.Directory(
            (1, Ascii, Text("S")),
            (2, Rational, Numbers(33, 1, 51, 1, 36, 1)),
            (3, Ascii, Text("E")),
            (4, Rational, Numbers(151, 1, 15, 1, 0, 1)),
            (6, Rational, Numbers(25, 2))
        );
        var root = exif.Directory(
            (0x010E, Ascii, Text("Fähre am Kai")),
            (0x0132, Ascii, Text("0000:00:00 00:00:00")),
            (0x8769, Long, Numbers(taken)),
            (0x8825, Long, Numbers(place))
        );

        var photo = Jpeg(Segment(0xE1, [.. "Exif\0\0"u8, .. exif.ToArray(root)]), Segment(0xFE, [.. "Cropped"u8]));

        var result = Reader.Read(photo);

        Assert.Equal(("image/jpeg", ""), (result.ContentType, result.Text));
        Assert.Equal(
            new Dictionary<Field, string>
            {
                [Field.Date] = "2024-05-01T10:00:00Z",
                [Field.Description] = "Fähre am Kai",
                [Field.Latitude] = "-33.86",
                [Field.Longitude] = "151.25",
                [Field.Altitude] = "12.5",
                [Field.Comments] = "Cropped",
            },
            result.Metadata
        );
        Assert.Superset(
            new HashSet<string>
            {
                "Image Description=Fähre am Kai",
                "GPS Altitude=12.5 metres",
                "JPEG Comment=Cropped",
            },
            Detailed.Properties(photo)
        );
    }

    [Fact]
    public void Xmp_gives_the_title_and_the_rating()
    {
        var packet = """
            <x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4">
            <dc:title><rdf:Alt><rdf:li>Quay</rdf:li></rdf:Alt></dc:title></rdf:Description></rdf:RDF></x:xmpmeta>
            """;

        var result = Reader.Read(
            Jpeg(Segment(0xE1, Encoding.UTF8.GetBytes("http://ns.adobe.com/xap/1.0/\0" + packet)))
        );

        Assert.Equal(("Quay", "4"), (result.Metadata[Field.Title], result.Metadata[Field.Rating]));
    }

    [Fact]
    public void An_image_that_is_cut_off_still_has_its_type() =>
        Assert.Equal("image/png", Reader.Read(Reader.Sample("Images/scan.png")[..20]).ContentType);

    private static byte[] Jpeg(params byte[][] segments) =>
        [0xFF, 0xD8, .. segments.SelectMany(segment => segment), .. Segment(0xDB, new byte[65]), 0xFF, 0xD9];

    private static byte[] Segment(byte marker, byte[] data) =>
        [0xFF, marker, (byte)((data.Length + 2) >> 8), (byte)(data.Length + 2), .. data];

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + "\0");

    private static byte[] Numbers(params int[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    private sealed class Tiff
    {
        private readonly List<byte> _bytes = [.. "II*\0\0\0\0\0"u8];

        /// <returns>The directory's offset. Values of more than four bytes lie before it.</returns>
        public int Directory(params (int Tag, short Type, byte[] Value)[] entries)
        {
            List<byte> table = [.. BitConverter.GetBytes((short)entries.Length)];
            foreach (var (tag, type, value) in entries)
            {
                var count =
                    value.Length
                    / type switch
                    {
                        Rational => 8,
                        Long => 4,
                        _ => 1,
                    };
                table.AddRange([
                    .. BitConverter.GetBytes((ushort)tag),
                    .. BitConverter.GetBytes(type),
                    .. Numbers(count),
                ]);
                table.AddRange(value.Length > 4 ? Numbers(_bytes.Count) : [.. value, .. new byte[4 - value.Length]]);
                if (value.Length > 4)
                {
                    _bytes.AddRange(value);
                }
            }

            var offset = _bytes.Count;
            _bytes.AddRange([.. table, .. Numbers(0)]);
            return offset;
        }

        public byte[] ToArray(int root)
        {
            var bytes = _bytes.ToArray();
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), root);
            return bytes;
        }
    }
}
