using IngestProxy.Extraction.Details;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.FileType;
using MetadataExtractor.Formats.Icc;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Xmp;
using Directory = MetadataExtractor.Directory;

namespace IngestProxy.Extraction.Formats.Images;

/// <summary>Every tag of an image that has a name, as a person would read it.</summary>
internal static class ImageTags
{
    public static void List(IEnumerable<Directory> directories, PropertyList all)
    {
        // The rest is about the coding, the colour profile or the thumbnail. XMP is read apart.
        var about = directories.Where(directory =>
            directory
                is not (
                    FileTypeDirectory
                    or HuffmanTablesDirectory
                    or IccDirectory
                    or ExifThumbnailDirectory
                    or XmpDirectory
                )
        );
        foreach (var directory in about)
        {
            foreach (var tag in directory.Tags.Where(tag => tag.HasName).TakeWhile(_ => !all.IsFull))
            {
                Add(tag, directory, all);
            }
        }
    }

    private static void Add(Tag tag, Directory directory, PropertyList all)
    {
        switch (directory.GetObject(tag.Type))
        {
            case IEnumerable<MetadataExtractor.KeyValuePair> pairs:
                foreach (var pair in pairs.Where(pair => pair.Key != "XML:com.adobe.xmp"))
                {
                    all.Add(pair.Key, pair.Value.ToString());
                }

                break;
            case StringValue[] texts:
                foreach (var text in texts)
                {
                    all.Add(tag.Name, ImageProperties.Decode(text.Bytes));
                }

                break;
            case StringValue text:
                all.Add(tag.Name, ImageProperties.Decode(text.Bytes));
                break;
            default:
                all.Add(tag.Name, Describe(tag));
                break;
        }
    }

    // Of binary data the library gives only the size, as in "[512 values]".
    private static string? Describe(Tag tag)
    {
        try
        {
            return tag.Description is ['[', >= '0' and <= '9', .., 's', ']'] ? null : tag.Description;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return null; // Each maker's describer has its own way to fail on a damaged value.
        }
    }
}
