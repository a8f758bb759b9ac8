using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// An OpenDocument package (ODF 1.3, part 2) of any kind, or one of OpenOffice.org 1.x, which has the same local names.
/// </summary>
internal sealed class OpenDocumentExtractor : IFormatExtractor
{
    private const string Body = "content.xml",
        Styles = "styles.xml",
        WholePackage = "encrypted-package";

    public static bool Reads(string type) =>
        type.StartsWith("application/vnd.oasis.opendocument.", StringComparison.Ordinal)
        || type.StartsWith("application/x-vnd.oasis.opendocument.", StringComparison.Ordinal)
        || type.StartsWith("application/vnd.sun.xml.", StringComparison.Ordinal);

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var package = new OpenDocumentPackage(new BoundedZip(input.Bytes, context.Budget), context);
        if (!package.IsEncrypted(WholePackage))
        {
            Read(package, context);
            return;
        }

        // LibreOffice, since 24.8, encrypts a whole package as one entry of another.
        using var spool = new Spool();
        using var inner = package.Open(WholePackage) ?? Stream.Null;
        Read(new OpenDocumentPackage(new BoundedZip(spool.Fill(inner), context.Budget), context), context);
    }

    private static void Read(OpenDocumentPackage package, ExtractionContext context)
    {
        if (package.IsEncrypted(Body) && context.Request.Password is null)
        {
            throw ExtractionException.Locked("OpenDocument file", null);
        }

        using (var meta = new PartReader(() => package.Open("meta.xml")))
        {
            OpenDocumentProperties.Read(meta, context.Metadata);
        }

        var fields = context.Request.Fields;
        if (!fields.NeedsText && !fields.Contains(Field.Pages))
        {
            return;
        }

        var start = context.Text.Length;
        var body = new OpenDocumentText(context, isBody: true);
        var hasBody = body.Write(() => package.Open(Body), () => package.Open(Styles));
        if (!hasBody)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        context.Metadata.Pages = body.Pages ?? context.Metadata.Pages;
        if (!fields.NeedsText)
        {
            return;
        }

        WritePart(package, Styles, context);
        foreach (var name in package.Names.TakeWhile(_ => context.FollowsEmbedded || context.ListsEmbedded))
        {
            if (Path.GetFileName(name) is Body or Styles && name.Contains('/'))
            {
                // Earlier versions of the document are no part of its text.
                if (!name.StartsWith("Versions/", StringComparison.Ordinal))
                {
                    WriteObjectPart(package, name, context);
                }
            }
            else if (IsEmbeddedFile(name))
            {
                var isPreview = name.StartsWith("Thumbnails/", StringComparison.Ordinal);
                if (isPreview)
                {
                    context.Text.MarkPlainOnlyStartWithFiles();
                }

                context.ExtractOrList(name, () => package.Open(name));
                if (isPreview)
                {
                    context.Text.MarkPlainOnlyEnd();
                }
            }
        }

        if (!hasBody && !context.Text.IsFull && context.Text.IsBlankFrom(start))
        {
            throw new ExtractionException(
                ExtractionFailure.Unreadable,
                "The OpenDocument file is damaged: its content cannot be read."
            );
        }
    }

    // A chart or a formula is a piece of its host, as it is in Office. Any other object is a file, though it is kept as
    // a folder.
    private static void WriteObjectPart(OpenDocumentPackage package, string name, ExtractionContext context)
    {
        var folder = name[..name.LastIndexOf('/')];
        if (
            package.TypeOf(folder) is not { } type
            || !Reads(type)
            || type.Split('.')[^1] is "chart" or "formula" or "math"
        )
        {
            if (context.FollowsEmbedded)
            {
                WritePart(package, name, context);
            }
        }
        else if (Path.GetFileName(name) is Body)
        {
            context.ExtractEmbedded(folder, type, inner => WritePart(package, name, inner));
        }
        else if (context.FollowsEmbedded && context.Request.Types.Allows(type))
        {
            WritePart(package, name, context);
        }
    }

    private static void WritePart(OpenDocumentPackage package, string name, ExtractionContext context)
    {
        if (!context.Text.IsFull)
        {
            new OpenDocumentText(context, isBody: false).Write(() => package.Open(name));
        }
    }

    // Like Tika, this reads a preview that is a PDF. One that is an image would only have OCR repeat the first page.
    private static bool IsEmbeddedFile(string name) =>
        name.Split('/') switch
        {
            [.., "Pictures" or "media", not ""] => true,
            ["Thumbnails", var file] => file.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase),
            [var file] => file.StartsWith("Object", StringComparison.Ordinal)
                || file.StartsWith("oleObject", StringComparison.Ordinal),
            _ => false,
        };
}
