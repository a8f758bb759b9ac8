using System.Globalization;
using System.Text;
using System.Text.Unicode;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Iptc;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Png;
using Directory = MetadataExtractor.Directory;

namespace IngestProxy.Extraction.Formats.Images;

/// <summary>The properties of an image, from its XMP, IPTC, Exif and PNG text.</summary>
internal static class ImageProperties
{
    // Exif 2.31, which the library has no names for.
    private const int OffsetTime = 0x9010,
        OffsetTimeOriginal = 0x9011;

    // Every image format keeps its XMP packet in one piece, near its start or its end.
    private const int XmpSearchLength = 4 << 20;

    public static void Write(DocumentInput input, DocumentMetadata metadata)
    {
        var directories = ReadDirectories(input);
        var exif = directories.Where(directory => directory is ExifIfd0Directory or ExifSubIfdDirectory).ToList();
        SetExifDate(metadata, Field.Date, exif, ExifDirectoryBase.TagDateTimeOriginal, OffsetTimeOriginal);
        SetExifDate(metadata, Field.Modified, exif, ExifDirectoryBase.TagDateTime, OffsetTime);
        if (metadata.All is { } all)
        {
            ImageTags.List(directories, all);
        }

        if (FindXmp(input.Bytes) is { } packet)
        {
            foreach (var (field, value) in new XmpPacket(packet, metadata.All).Fields())
            {
                metadata.Set(field, value);
            }
        }

        foreach (var directory in directories.OrderBy(directory => directory is not IptcDirectory))
        {
            foreach (var (field, value) in FieldsOf(directory))
            {
                metadata.Set(field, value?.Trim(' ', '\0'));
            }
        }

        SetExifDate(metadata, Field.Date, exif, ExifDirectoryBase.TagDateTime, OffsetTime);
    }

    /// <returns>The Exif orientation, from 1 to 8. Without one, that of an upright picture.</returns>
    public static int OrientationOf(DocumentInput input) =>
        ReadDirectories(input).OfType<ExifIfd0Directory>().FirstOrDefault() is { } exif
        && exif.TryGetInt32(ExifDirectoryBase.TagOrientation, out var orientation)
            ? orientation
            : GrayImage.Upright;

    // A picture whose properties are damaged is still a picture, as it is to Elasticsearch, which does not look at
    // them.
    private static IReadOnlyList<Directory> ReadDirectories(DocumentInput input)
    {
        try
        {
            using var stream = input.OpenStream();
            return ImageMetadataReader.ReadMetadata(stream);
        }
        catch (Exception)
        {
            // Also for want of memory: the library asks for as much as a damaged length says, before it reads any of
            // it.
            return [];
        }
    }

    private static IEnumerable<(Field, string?)> FieldsOf(Directory directory) =>
        directory switch
        {
            IptcDirectory =>
            [
                (
                    Field.Title,
                    Text(directory, IptcDirectory.TagHeadline) ?? Text(directory, IptcDirectory.TagObjectName)
                ),
                (Field.Author, Text(directory, IptcDirectory.TagByLine)),
                (Field.Keywords, Text(directory, IptcDirectory.TagKeywords)),
                (Field.Description, Text(directory, IptcDirectory.TagCaption)),
                (Field.Rights, Text(directory, IptcDirectory.TagCopyrightNotice)),
            ],
            ExifIfd0Directory =>
            [
                (Field.Title, directory.GetDescription(ExifDirectoryBase.TagWinTitle)),
                (
                    Field.Author,
                    Text(directory, ExifDirectoryBase.TagArtist)
                        ?? directory.GetDescription(ExifDirectoryBase.TagWinAuthor)
                ),
                (Field.Keywords, directory.GetDescription(ExifDirectoryBase.TagWinKeywords)),
                (Field.Comments, directory.GetDescription(ExifDirectoryBase.TagWinComment)),
                (Field.Description, Text(directory, ExifDirectoryBase.TagImageDescription)),
                (Field.Rights, Text(directory, ExifDirectoryBase.TagCopyright)),
                (Field.CreatorTool, Text(directory, ExifDirectoryBase.TagSoftware)),
            ],
            GpsDirectory gps => Position(gps),
            JpegCommentDirectory => [(Field.Comments, Text(directory, JpegCommentDirectory.TagComment))],
            PngDirectory
                when directory.GetObject(PngDirectory.TagTextualData)
                    is IEnumerable<MetadataExtractor.KeyValuePair> pairs => from pair in pairs
            let field = PngField(pair.Key)
            where field is not null
            select (field.Value, (string?)pair.Value.ToString()),
            _ => [],
        };

    private static Field? PngField(string keyword) =>
        keyword switch
        {
            "Title" => Field.Title,
            "Author" => Field.Author,
            "Description" => Field.Description,
            "Copyright" => Field.Rights,
            "Software" => Field.CreatorTool,
            "Comment" => Field.Comments,
            "Creation Time" => Field.Date,
            _ => null,
        };

    private static IEnumerable<(Field, string?)> Position(GpsDirectory gps)
    {
        static string? Decimal(double value) =>
            double.IsFinite(value) ? value.ToString("0.######", CultureInfo.InvariantCulture) : null;

        if (gps.GetGeoLocation() is { IsZero: false } place)
        {
            yield return (Field.Latitude, Decimal(place.Latitude));
            yield return (Field.Longitude, Decimal(place.Longitude));
        }

        if (gps.TryGetRational(GpsDirectory.TagAltitude, out var metres))
        {
            var belowSea = gps.TryGetInt32(GpsDirectory.TagAltitudeRef, out var reference) && reference == 1;
            yield return (Field.Altitude, Decimal(belowSea ? -metres.ToDouble() : metres.ToDouble()));
        }
    }

    // These formats name no charset, or are not to be believed when they do.
    private static string? Text(Directory directory, int tag) =>
        directory.GetObject(tag) switch
        {
            StringValue text => Decode(text.Bytes),
            StringValue[] and [var first, ..] => Decode(first.Bytes),
            _ => directory.GetStringArray(tag)?.FirstOrDefault(),
        };

    public static string Decode(byte[] bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    // Exif writes 2024:05:01 10:00:00 in the camera's own time. Without an offset it is taken for UTC, as Tika does.
    private static void SetExifDate(
        DocumentMetadata metadata,
        Field field,
        List<Directory> exif,
        int dateTag,
        int offsetTag
    )
    {
        string? Find(int tag) =>
            exif.Select(directory => Text(directory, tag)?.Trim(' ', '\0')).FirstOrDefault(value => value is not null);

        if (Find(dateTag) is not { Length: >= 19 } date)
        {
            return;
        }

        var local = $"{date[..10].Replace(':', '-')}T{date[11..19]}";
        metadata.SetDate(field, Dates.ParseIso8601(local + Find(offsetTag)) ?? Dates.ParseIso8601(local));
    }

    private static ReadOnlyMemory<byte>? FindXmp(ReadOnlyMemory<byte> image)
    {
        var length = Math.Min(image.Length, XmpSearchLength);
        foreach (var part in new[] { image[..length], image[^length..] })
        {
            var start = part.Span.IndexOf("<x:xmpmeta"u8);
            var closing = "</x:xmpmeta>"u8;
            if (start >= 0 && part.Span[start..].IndexOf(closing) is >= 0 and var end)
            {
                return part.Slice(start, end + closing.Length);
            }
        }

        return null;
    }
}
