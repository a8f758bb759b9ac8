using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Publisher;

/// <summary>
/// Reads the stories of Publisher 98 and later, which its text engine Quill keeps in one run of UTF-16.
/// </summary>
internal sealed class PublisherExtractor : IFormatExtractor
{
    private const int FirstIndex = 0x18,
        EntryLength = 24;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input, context.Budget);
        SummaryProperties.Read(file, context.Metadata);
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var quill = file.Storage("Quill")?.Storage("QuillSub")?.Read("CONTENTS") ?? default;
        if (!quill.Span.StartsWith("CHNK"u8))
        {
            throw new InvalidDataException("its store of text is missing or damaged.");
        }

        // Each page of the index has a count, the offset of the next page, and entries that name a chunk and say where
        // it lies.
        HashSet<long> seen = [];
        for (long page = FirstIndex; page < quill.Length && seen.Add(page); page = quill.U32(page + 4))
        {
            var entries = quill.Cut(page + 8, EntryLength * quill.U16(page + 2));
            for (; entries.Length >= EntryLength && !context.Text.IsFull; entries = entries.Cut(EntryLength))
            {
                if (entries.Span[12..].StartsWith("TEXT"u8) && seen.Add(entries.U32(16)))
                {
                    var stories = quill.Cut(entries.U32(16), entries.U32(20));
                    if (stories.Length < entries.U32(20))
                    {
                        context.Budget.NoteGap(Gaps.Damaged);
                    }

                    context.Text.AppendParagraphs(stories.Utf16());
                }
            }
        }
    }
}
