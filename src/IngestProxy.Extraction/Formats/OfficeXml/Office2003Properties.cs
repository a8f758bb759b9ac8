using System.Globalization;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OfficeXml;

/// <summary>
/// The <c>DocumentProperties</c> and <c>CustomDocumentProperties</c> of Word's and Excel's XML of 2003.
/// </summary>
internal static class Office2003Properties
{
    public static bool AreIn(string element) => element is "DocumentProperties" or "CustomDocumentProperties";

    /// <summary>Reads the current element, which is one of the two.</summary>
    public static void Read(PartReader xml, DocumentMetadata metadata)
    {
        var isCustom = xml.Name is "CustomDocumentProperties";
        for (var scope = xml.Enter(); xml.NextChild(scope); )
        {
            var name = System.Xml.XmlConvert.DecodeName(xml.Name);
            var isTruth = xml.Peek("dt") is "boolean";
            var value = xml.ReadValue().ToString();
            metadata.All?.Add(name, isTruth ? PropertyList.NormalizeBoolean(value) : value);
            if (isCustom)
            {
                continue;
            }

            if (FieldOf(name) is { } field)
            {
                metadata.Set(field, value);
            }

            if (name is "Pages" && int.TryParse(value, CultureInfo.InvariantCulture, out var pages) && pages > 0)
            {
                metadata.Pages = pages;
            }
        }
    }

    private static Field? FieldOf(string element) =>
        element switch
        {
            "Title" => Field.Title,
            "Author" => Field.Author,
            "Keywords" => Field.Keywords,
            "Description" => Field.Description,
            "LastAuthor" => Field.Modifier,
            "Created" => Field.Date,
            "LastSaved" => Field.Modified,
            "LastPrinted" => Field.PrintDate,
            "Company" => Field.Publisher,
            _ => null,
        };
}
