using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;
using SharpCompress.Archives.SevenZip;
using SharpCompress.Common;
using SharpCompress.Readers;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// The name and text of each file in a 7z. Its files share one compressed stream, so they are read in one pass.
/// </summary>
internal sealed class SevenZipExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        using var archive = Open(input, context.Request.Password, out var files);
        var unreached = files.Select(file => file.Name).ToHashSet();
        var isRead = files.Exists(file => context.Follows(file.Name));
        try
        {
            if (isRead || context.ListsEmbedded)
            {
                Walk(archive, unreached, isRead, context);
            }
        }
        catch (InvalidDataException)
        {
            if (isRead)
            {
                context.Text.EndBlock();
            }
        }

        // The files that are locked, or lie beyond the damage.
        foreach (var (name, isLocked) in files)
        {
            var isUnreached = unreached.Contains(name);
            if (isUnreached || !isRead)
            {
                context.Text.AppendPlainOnlyLine(name);
            }

            if (!isUnreached || context.Text.IsFull)
            {
                continue;
            }

            if (context.Follows(name))
            {
                context.ListFailed(name, isLocked);
            }
            else
            {
                context.ListUnread(name, () => null, isLocked);
            }
        }
    }

    // The library looks for the key in the entry's folder, which an empty file does not have.
    private static bool IsLocked(IEntry entry) => entry.Size > 0 && entry.IsEncrypted;

    private static SevenZipArchive Open(
        DocumentInput input,
        string? password,
        out List<(string Name, bool IsLocked)> files
    )
    {
        try
        {
            var archive = SevenZipArchive.Open(input.OpenStream(), new ReaderOptions { Password = password });
            var entries = archive.Entries.Where(entry => !entry.IsDirectory);
            files = [.. entries.Select(entry => (entry.Key ?? "", IsLocked(entry)))];
            return archive;
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault))
        {
            throw HasEncryptedHeader(new ByteRange(input.Bytes))
                ? ExtractionException.Locked("archive", password)
                : ArchiveEntries.Damaged();
        }
    }

    // To the library, a list of entries without the right key looks like a damaged one. The start header says where it
    // is described.
    private static bool HasEncryptedHeader(ByteRange file)
    {
        const int StartHeaderLength = 32,
            EncodedHeader = 0x17;
        ReadOnlySpan<byte> aesCoder = [0x06, 0xF1, 0x07, 0x01];
        var header = file.Cut(StartHeaderLength + file.I64(12));
        return header.U8(0) == EncodedHeader && header.Span.IndexOf(aesCoder) >= 0;
    }

    // An archive of nothing but pictures is not read, and is unpacked only to list their types.
    private static void Walk(SevenZipArchive archive, HashSet<string> unreached, bool isRead, ExtractionContext context)
    {
        const string Cause = "its entries cannot be unpacked.";
        using var reader = LibraryCall.Run(archive.ExtractAllEntries, Cause);
        while (
            (isRead ? !context.Text.IsFull : context.ListsEmbedded) && LibraryCall.Run(reader.MoveToNextEntry, Cause)
        )
        {
            if (reader.Entry.IsDirectory)
            {
                continue;
            }

            // The library's stream is not disposed of: it would unpack the rest of the entry, uncounted.
            var unpacked = new StreamSection(ArchiveEntries.OpenWithLibrary(reader.OpenEntryStream));
            using var content = new UnpackingStream(unpacked, context.Budget, reader.Entry.Size);
            var name = reader.Entry.Key;
            var isLocked = IsLocked(reader.Entry);
            unreached.Remove(name ?? "");
            if (isRead)
            {
                ArchiveEntries.Write(name, () => new StreamSection(content), context, isLocked);
            }
            else
            {
                context.ListUnread(name, () => new StreamSection(content), isLocked);
            }

            if (!context.Text.IsFull)
            {
                content.CopyTo(Stream.Null);
            }
        }
    }
}
