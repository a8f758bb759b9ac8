using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>Reads the property sets ([MS-OLEPS]; [MS-OSHARED] 2.3.3) that any OLE2 file may have.</summary>
internal static class SummaryProperties
{
    // The format has only numbers for these. The names are those of Office's newer formats.
    private static readonly (int Id, string Name)[] SummaryNames =
    [
        (2, "title"),
        (3, "subject"),
        (4, "creator"),
        (5, "keywords"),
        (6, "description"),
        (7, "Template"),
        (8, "lastModifiedBy"),
        (9, "revision"),
        (11, "lastPrinted"),
        (12, "created"),
        (13, "modified"),
        (14, "Pages"),
        (15, "Words"),
        (16, "Characters"),
        (18, "Application"),
        (19, "DocSecurity"),
    ];

    private static readonly (int Id, string Name)[] DocumentNames =
    [
        (2, "category"),
        (3, "PresentationFormat"),
        (5, "Lines"),
        (6, "Paragraphs"),
        (7, "Slides"),
        (8, "Notes"),
        (9, "HiddenSlides"),
        (10, "MMClips"),
        (14, "Manager"),
        (15, "Company"),
        (17, "CharactersWithSpaces"),
        (26, "contentType"),
        (27, "contentStatus"),
        (28, "language"),
        (29, "version"),
    ];

    public static void Read(CompoundFile file, DocumentMetadata metadata) => Read(name => file.Read(name), metadata);

    /// <summary>The same, from wherever <paramref name="open"/> finds the streams.</summary>
    public static void Read(Func<string, ByteRange> open, DocumentMetadata metadata)
    {
        var summary = PropertySet.In(open("\u0005SummaryInformation"));
        metadata.Set(Field.Title, summary.Text(2));
        metadata.Set(Field.Author, summary.Text(4)?.Split(';', 2)[0]); // Office lists authors with semicolons.
        metadata.Set(Field.Keywords, summary.Text(5));
        metadata.Set(Field.Comments, summary.Text(6));
        metadata.Set(Field.Modifier, summary.Text(8));
        metadata.SetDate(Field.PrintDate, summary.Date(11));
        metadata.SetDate(Field.Date, summary.Date(12));
        metadata.SetDate(Field.Modified, summary.Date(13));

        var stream = open("\u0005DocumentSummaryInformation");
        var document = PropertySet.In(stream);
        metadata.Set(Field.Publisher, document.Text(15)); // The company, as in the newer formats.
        metadata.Pages ??= document.Count(7) ?? summary.Count(14);
        if (metadata.All is not { } all)
        {
            return;
        }

        var custom = PropertySet.In(stream, 1);
        List(summary, SummaryNames, all);
        List(custom, custom.Names().Take(all.MaxProperties + 1), all);
        List(document, DocumentNames, all);
    }

    private static void List(PropertySet set, IEnumerable<(int Id, string Name)> names, PropertyList all)
    {
        foreach (var (id, name) in names.TakeWhile(_ => !all.IsFull))
        {
            all.Add(name, set.Spell(id));
        }
    }
}
