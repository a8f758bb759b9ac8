using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;
using SharpCompress.Archives.SevenZip;
using SharpCompress.Common;
using SharpCompress.Readers;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>The name and text of each file in a 7z. Its files share one compressed stream, so they are read in one pass.</summary>
internal sealed class SevenZipExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText) return;
        using var archive = Open(input, context.Request.Password, out var names);
        var (unreached, isRead) = (new HashSet<string>(names), names.Exists(context.Follows));
        try
        {
            if (isRead || context.ListsEmbedded) Walk(archive.ExtractAllEntries(), unreached, isRead, context);
        }
        catch (Exception fault) when (!ParserFaults.CostsTheHost(fault))
        {
            if (isRead) context.Text.EndBlock();
        }

        // The files that are locked, or lie beyond the damage.
        foreach (var name in names.Where(name => !isRead || unreached.Contains(name))) context.Text.AppendBlock(name);
        foreach (var entry in archive.Entries.TakeWhile(_ => context.ListsEmbedded))
        {
            if (!entry.IsDirectory && unreached.Contains(entry.Key ?? "")) context.ListFailed(entry.Key, IsLocked(entry));
        }
    }

    // The library looks for the key in the entry's folder, which an empty file does not have.
    private static bool IsLocked(IEntry entry) => entry.Size > 0 && entry.IsEncrypted;

    private static SevenZipArchive Open(DocumentInput input, string? password, out List<string> names)
    {
        try
        {
            var archive = SevenZipArchive.Open(input.OpenStream(), new ReaderOptions { Password = password });
            names = [.. archive.Entries.Where(entry => !entry.IsDirectory).Select(entry => entry.Key ?? "")];
            return archive;
        }
        catch (Exception fault) when (!ParserFaults.CostsTheHost(fault))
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

    // An archive of nothing but pictures is not read, and is unpacked only to list their types.
    private static void Walk(IReader reader, HashSet<string> unreached, bool isRead, ExtractionContext context)
    {
        using (reader)
        {
            while ((isRead ? !context.Text.IsFull : context.ListsEmbedded) && reader.MoveToNextEntry())
            {
                if (reader.Entry.IsDirectory) continue;

                // The library's stream is not disposed of: it would unpack the rest of the entry, uncounted.
                using var content = new UnpackingStream(new StreamSection(reader.OpenEntryStream(), long.MaxValue), context.Budget);
                var (name, isLocked) = (reader.Entry.Key, IsLocked(reader.Entry));
                unreached.Remove(name ?? "");
                if (isRead) ArchiveEntries.Write(name, () => new StreamSection(content, long.MaxValue), context, isLocked);
                else context.ListUnread(name, () => new StreamSection(content, long.MaxValue), isLocked);
                if (!context.Text.IsFull) content.CopyTo(Stream.Null);
            }
        }
    }
}
