using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>
/// What Word, Excel and PowerPoint files have in common: properties, a main part, and embedded files.
/// </summary>
/// <param name="usualMainPart">The main part's name, for a package that has lost the link to it.</param>
internal abstract class PackageExtractor(string usualMainPart) : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context) =>
        Extract(new OpcPackage(new BoundedZip(input.Bytes, context.Budget), context.Budget), context);

    public void Extract(OpcPackage package, ExtractionContext context)
    {
        var main = package.DeclaredMainPart ?? usualMainPart;
        if (package.Parts.IsEncrypted(main))
        {
            throw new ExtractionException(
                ExtractionFailure.Locked,
                "The Office file is locked: its zip entries need a password."
            );
        }

        var fields = context.Request.Fields;
        PackageProperties.Read(package, fields, context.Metadata);
        if (!fields.NeedsText && !fields.Contains(Field.Pages))
        {
            return;
        }

        var reading = new PackageReading(package, context);
        Read(reading, main);
        context.EndPage();
        reading.WriteEmbeddedFiles();
        reading.ListUnreadFiles();
    }

    /// <summary>Counts the pages and, if it is wanted, writes the text.</summary>
    protected abstract void Read(PackageReading reading, string main);

    protected static ExtractionException Unreadable(string what) =>
        new(ExtractionFailure.Unreadable, $"The Office file is damaged: its {what} cannot be read.");
}
