using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;
using SharpCompress.Archives.Rar;
using SharpCompress.Readers;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// The name and text of each file in a rar of version 4 or 5. Of an archive in volumes, it reads the one that is sent.
/// </summary>
internal sealed class RarExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var password = context.Request.Password;
        var layout = new RarLayout(new ByteRange(input.Bytes));
        var options = new ReaderOptions { Password = password };
        using var source = new UnboundedStream(input.OpenStream());
        using var archive = LibraryCall.Run(() => RarArchive.Open(source, options), "its header is damaged.");
        var (files, isWhole) = ListFiles(archive, context.Budget);
        if (files.Count == 0 && layout.HidesNames)
        {
            throw ExtractionException.Locked("archive", password);
        }

        if (files.Count == 0 && !isWhole)
        {
            throw ArchiveEntries.Damaged();
        }

        // In a solid archive, a file can be unpacked only after all that come before it.
        var isSolid = files.Exists(file => file.IsSolid);
        var lastWanted = context.ListsEmbedded
            ? files.Count - 1
            : files.FindLastIndex(file => context.Follows(file.Key));
        foreach (var (index, file) in files.Index().TakeWhile(_ => !context.Text.IsFull))
        {
            Write(file, layout, isNeededByLater: isSolid && index < lastWanted, context);
        }

        if (!context.Text.IsFull && (!isWhole || layout.IsCutOff))
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }
    }

    // Files are counted as they are written, so one more than the limit is enough to report it.
    private static (List<RarArchiveEntry> Files, bool IsWhole) ListFiles(RarArchive archive, ExtractionBudget budget)
    {
        List<RarArchiveEntry> files = [];
        try
        {
            foreach (var entry in archive.Entries)
            {
                budget.ReportProgress();
                if (entry.IsDirectory)
                {
                    budget.CountEntry();
                }
                else
                {
                    files.Add(entry);
                }

                if (files.Count > budget.Options.MaxArchiveEntries)
                {
                    break;
                }
            }

            return (files, true);
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault))
        {
            return (files, false);
        }
    }

    private static void Write(RarArchiveEntry file, RarLayout layout, bool isNeededByLater, ExtractionContext context)
    {
        UnpackingStream? content = null;
        var isTried = false;
        ArchiveEntries.Write(file.Key?.Replace('\\', '/'), Open, context, file.IsEncrypted);
        if (isNeededByLater && !context.Text.IsFull)
        {
            Open()?.CopyTo(Stream.Null);
        }

        content?.Dispose();

        Stream? Open()
        {
            if (!isTried)
            {
                content = TryOpen(file, layout, context);
            }

            isTried = true;
            return content is null ? null : new StreamSection(content);
        }
    }

    private static UnpackingStream? TryOpen(RarArchiveEntry file, RarLayout layout, ExtractionContext context)
    {
        if (!file.IsComplete)
        {
            return null;
        }

        // A link has no data of its own.
        if (file.IsRedir || file.Size == 0)
        {
            return new UnpackingStream(Stream.Null, context.Budget);
        }

        if (file.IsEncrypted && context.Request.Password is null)
        {
            return null;
        }

        try
        {
            // Before version 5, only the checksum shows that a password is wrong.
            var content = file.OpenEntryStream();
            if (file.IsEncrypted && !layout.IsVersion5)
            {
                content = new ChecksummedStream(content, (uint)file.Crc);
            }

            return new UnpackingStream(content, context.Budget, file.Size);
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault))
        {
            return null;
        }
    }
}
