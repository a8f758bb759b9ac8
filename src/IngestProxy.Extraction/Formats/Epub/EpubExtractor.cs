using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Epub;

/// <summary>
/// EPUB 2 and 3, and Apple's iBooks: the pages in the order of the spine, then the other files of the manifest.
/// </summary>
internal sealed class EpubExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var zip = new BoundedZip(input.Bytes, context.Budget);
        var book = new Publication(zip, context.Metadata);
        var pages =
            book.Spine.Count > 0 ? book.Spine : [.. zip.Entries.Select(entry => entry.Name).Where(IsPage).Distinct()];
        if (pages.Exists(book.IsEncrypted))
        {
            throw new ExtractionException(
                ExtractionFailure.Locked,
                "The EPUB is locked: it is under digital rights management."
            );
        }

        if (pages.Count == 0)
        {
            throw new ExtractionException(ExtractionFailure.Unreadable, "The EPUB is damaged: it has no pages.");
        }

        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        if (book.LacksPages)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        foreach (var page in pages.TakeWhile(_ => !context.Text.IsFull))
        {
            WritePage(zip, page, context);
        }

        foreach (var name in book.Resources.Except(pages))
        {
            var isMachinery = IsMachinery(name);
            if (isMachinery)
            {
                context.Text.MarkPlainOnlyStartWithFiles();
            }

            if (book.IsEncrypted(name))
            {
                context.ListNeedingKey(name, TypeDetector.Unknown);
            }
            else
            {
                context.ExtractOrList(name, () => zip.Open(name));
            }

            if (isMachinery)
            {
                context.Text.MarkPlainOnlyEnd();
            }
        }
    }

    // Styles, scripts and the files that steer a reading system are nothing that a reader sees.
    private static bool IsMachinery(string name) =>
        Path.GetExtension(name).ToLowerInvariant()
            is ".css"
                or ".js"
                or ".ncx"
                or ".opf"
                or ".smil"
                or ".pls"
                or ".xpgt"
                or ".xml"
                or ".plist";

    private static bool IsPage(string name) => FileNames.TextType(name) is MarkupTypes.Html or MarkupTypes.Xhtml;

    private static void WritePage(BoundedZip zip, string name, ExtractionContext context)
    {
        using var spool = new Spool();
        using var content = zip.Open(name) ?? Stream.Null;
        var page = new DocumentInput(spool.Fill(content), name);
        if (content is not ForwardStream { IsDamaged: false })
        {
            context.Budget.NoteGap(zip.IsEncrypted(name) ? Gaps.Locked : Gaps.Damaged);
        }

        // Comics list bare images as their pages.
        if (FileNames.IsImage(name))
        {
            context.ExtractEmbedded(page);
        }
        else
        {
            HtmlExtractor.WriteBody(page.Bytes, XmlSource.DeclaredCharset(page.Bytes.Span), context);
        }
    }
}
