using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Finds out whether the content of a page is all there. PDFium reads what it can, and tells of no loss.
/// </summary>
internal sealed class ContentCheck(ExtractionBudget budget)
{
    // How much of one page's content, or of one form's, is looked at.
    private const int MaxBytes = 64 << 20;

    // The pages and forms that have been looked at, and the forms that are still to be.
    private readonly HashSet<PdfDictionary> _seen = [];
    private readonly Stack<PdfDictionary> _forms = [];

    public void NoteDamage(PdfDictionary page)
    {
        if (budget.Gaps.HasFlag(Gaps.Damaged) || _seen.Contains(page))
        {
            return;
        }

        using var content = new PdfBuffer();
        if (TryDecode(page.Dictionaries("Contents"), content))
        {
            NoteDamage(page, content.Span);
        }
    }

    /// <summary>For a page whose own content has been decoded whole.</summary>
    public void NoteDamage(PdfDictionary page, ReadOnlySpan<byte> content)
    {
        _seen.Add(page);
        var resources = PdfPageTree.Inherited(page, "Resources") as PdfDictionary;
        FindObjects(content, resources);
        while (_forms.TryPop(out var form))
        {
            using var inner = new PdfBuffer();
            if (TryDecode([form], inner))
            {
                FindObjects(inner.Span, form.Dictionary("Resources") ?? resources);
            }
        }
    }

    private bool TryDecode(IEnumerable<PdfDictionary> streams, PdfBuffer content)
    {
        var isWhole = streams.All(stream => PdfStreams.TryAppend(stream, content, MaxBytes, budget));
        if (!isWhole)
        {
            budget.NoteGap(Gaps.Damaged);
        }

        return isWhole;
    }

    // Asking for an object that a mended file has lost is enough for it to note the gap.
    private void FindObjects(ReadOnlySpan<byte> content, PdfDictionary? resources)
    {
        if (resources?.Dictionary("XObject") is { } objects)
        {
            foreach (var name in NamesBefore("Do"u8, content))
            {
                var drawn = objects.Dictionary(name);
                if (drawn?.Name("Subtype") is "Form" && _seen.Add(drawn))
                {
                    _forms.Push(drawn);
                }
            }
        }

        if (resources?.Dictionary("Font") is { Origin.File.NotesUnlistedObjects: true } fonts)
        {
            foreach (var name in NamesBefore("Tf"u8, content))
            {
                _ = fonts.Dictionary(name)?["ToUnicode"];
            }
        }
    }

    // The operands of an operator that takes a name. The content is not parsed, since it may be what the fast path
    // doubts.
    private static HashSet<string> NamesBefore(ReadOnlySpan<byte> letters, ReadOnlySpan<byte> content)
    {
        const int Reach = 160,
            MostNames = 1 << 16;
        var names = new HashSet<string>();
        var last = ReadOnlySpan<byte>.Empty;
        for (int at; names.Count < MostNames && (at = content.IndexOf(letters)) >= 0; content = content[(at + 1)..])
        {
            var operands = content[Math.Max(0, at - Reach)..at];
            if (operands.LastIndexOf((byte)'/') is not (>= 0 and var slash))
            {
                continue;
            }

            var name = operands[(slash + 1)..PdfSyntax.TokenEnd(operands, slash + 1)];
            if (!name.SequenceEqual(last))
            {
                names.Add(PdfParser.DecodeName(last = name));
            }
        }

        return names;
    }
}
