using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;
using SharpCompress.Archives.SevenZip;
using SharpCompress.Readers;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>The name and text of each file in a 7z. Its files share one compressed stream, so they are read in one pass.</summary>
internal sealed class SevenZipExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText) return;
        using var archive = Open(input, context.Request.Password, out var names);
        var unwritten = new HashSet<string>(names);
        try
        {
            if (names.Exists(context.Follows)) WriteEntries(archive.ExtractAllEntries(), unwritten, context);
        }
        catch (Exception fault) when (!ExtractionContext.CostsTheHost(fault))
        {
            context.Text.EndBlock();
        }

        // Of the files that are locked, or lie beyond the damage.
        foreach (var name in names.Where(unwritten.Contains)) context.Text.AppendBlock(name);
    }

    private static SevenZipArchive Open(DocumentInput input, string? password, out List<string> names)
    {
        try
        {
            var archive = SevenZipArchive.Open(input.OpenStream(), new ReaderOptions { Password = password });
            names = [.. archive.Entries.Where(entry => !entry.IsDirectory).Select(entry => entry.Key ?? "")];
            return archive;
        }
        catch (Exception fault) when (!ExtractionContext.CostsTheHost(fault))
        {
            throw HasEncryptedHeader(new ByteRange(input.Bytes))
                ? ExtractionException.Locked("archive", password)
                : ArchiveEntries.Damaged();
        }
    }

    // To the library, a list of entries without the right key looks like a damaged one. The start header says where it is described.
    private static bool HasEncryptedHeader(ByteRange file)
    {
        const int StartHeaderLength = 32, EncodedHeader = 0x17;
        ReadOnlySpan<byte> aesCoder = [0x06, 0xF1, 0x07, 0x01];
        var header = file.Cut(StartHeaderLength + file.I64(12));
        return header.U8(0) == EncodedHeader && header.Span.IndexOf(aesCoder) >= 0;
    }

    private static void WriteEntries(IReader reader, HashSet<string> unwritten, ExtractionContext context)
    {
        using (reader)
        {
            while (!context.Text.IsFull && reader.MoveToNextEntry())
            {
                if (reader.Entry.IsDirectory) continue;

                // The library's stream is not disposed of: it would unpack the rest of the entry, uncounted.
                using var content = new UnpackingStream(new StreamSection(reader.OpenEntryStream(), long.MaxValue), context.Budget);
                unwritten.Remove(reader.Entry.Key ?? "");
                ArchiveEntries.Write(reader.Entry.Key, () => new StreamSection(content, long.MaxValue), context);
                if (!context.Text.IsFull) content.CopyTo(Stream.Null);
            }
        }
    }
}
