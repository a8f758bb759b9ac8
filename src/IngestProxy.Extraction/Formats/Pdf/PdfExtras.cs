using IngestProxy.Extraction.Formats.Pdf.Layout.Sources;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>The text that no page draws: annotations, link targets, bookmarks and attached files.</summary>
internal sealed class PdfExtras(PdfDictionary? catalog, ExtractionContext context)
{
    // One file may be listed under several names and keys.
    private readonly HashSet<PdfDictionary> _attached = [];

    /// <summary>
    /// ISO 32000-1, 12.5.6. A pop-up only shows its parent's text, and a widget's belongs to the form.
    /// </summary>
    public void WriteAnnotations(PdfDictionary page, Action beforeFile)
    {
        foreach (var annotation in UntilFull(page.Dictionaries("Annots")))
        {
            var file = annotation.Dictionary("FS");
            if (file is not null && context.FollowsEmbedded)
            {
                beforeFile();
            }

            WriteFile(file);
            context.Text.MarkPlainOnlyStart();
            context.Text.AppendBlock(annotation.Dictionary("A")?.Text("URI"));
            if (PageAnnotations.IsComment(annotation))
            {
                context.Text.AppendBlock(annotation.Text("T"));
                context.Text.AppendBlock(annotation.Text("Subj"));
                context.Text.AppendBlock(annotation.Text("Contents"));
            }

            context.Text.MarkPlainOnlyEnd();
        }
    }

    /// <summary>ISO 32000-1, 12.3.3.</summary>
    public void WriteBookmarks()
    {
        if (context.Text.IsFull || catalog?.Dictionary("Outlines")?.Dictionaries("First") is not { } first)
        {
            return;
        }

        context.Text.MarkPlainOnlyStart();
        foreach (
            var bookmark in UntilFull(
                PdfDictionary.Walk(first, item => item.Dictionaries("First").Concat(item.Dictionaries("Next")))
            )
        )
        {
            context.Text.Append('\t');
            context.Text.Append(bookmark.Text("Title"));
            context.Text.EndBlock();
        }

        context.Text.MarkPlainOnlyEnd();
    }

    /// <summary>
    /// The name tree of ISO 32000-1, 7.11.4, which also holds a portfolio's files, and the associated files of PDF/A-3.
    /// </summary>
    public void WriteAttachments()
    {
        if (catalog is null || context.Text.IsFull)
        {
            return;
        }

        foreach (var node in PdfDictionary.Tree(catalog.Dictionary("Names")?.Dictionary("EmbeddedFiles")))
        {
            foreach (var specification in UntilFull(node.Dictionaries("Names")))
            {
                WriteFile(specification);
            }
        }

        foreach (var specification in UntilFull(catalog.Dictionaries("AF")))
        {
            WriteFile(specification);
        }
    }

    private IEnumerable<PdfDictionary> UntilFull(IEnumerable<PdfDictionary> items)
    {
        using var each = items.GetEnumerator();
        while (!context.Text.IsFull && each.MoveNext())
        {
            yield return each.Current;
        }
    }

    private void WriteFile(PdfDictionary? specification)
    {
        if (specification?.Dictionary("EF") is not { } versions)
        {
            return;
        }

        foreach (var key in (ReadOnlySpan<string>)["F", "UF", "Mac", "DOS", "Unix"])
        {
            // UF is the same file as F, under a name in Unicode.
            if (key is "UF" && versions["F"] is not null)
            {
                continue;
            }

            if (!context.FollowsEmbedded && !context.ListsEmbedded)
            {
                return;
            }

            if (versions.Dictionary(key) is not { } stream || !_attached.Add(stream))
            {
                continue;
            }

            var name = specification.Text("UF") ?? specification.Text(key);
            using var content = PdfStreams.Open(stream, context.Budget);
            if (context.FollowsEmbedded)
            {
                context.ExtractEmbedded(content, name);
            }
            else
            {
                context.ListUnread(name, () => content);
            }

            if (context.FollowsEmbedded && content.IsDamaged)
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }
        }
    }
}
