using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;
using SharpCompress.Readers;
using LibraryZip = SharpCompress.Archives.Zip.ZipArchive;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>The name and text of each file in a zip. One that is locked or damaged still gives its name.</summary>
internal sealed class ZipExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var zip = new BoundedZip(input.Bytes, context.Budget);

        // A document of iWork 2013 or later, whose entries are no text.
        if (
            zip.Contains("Index/Document.iwa")
            || (zip.Contains("Index.zip") && zip.Contains("Metadata/Properties.plist"))
        )
        {
            context.Budget.NoteGap(Gaps.Unsupported);
            return;
        }

        if (zip.Entries.Count == 0 && !input.Bytes.Span.StartsWith("PK\x05\x06"u8))
        {
            throw ArchiveEntries.Damaged();
        }

        var legacyNames = zip.Entries.Where(entry => entry.HasLegacyName).Take(1000).Select(entry => entry.Name);
        var encoding = EntryNames.EncodingOf(Encoding.Latin1.GetBytes(string.Join(' ', legacyNames)));

        // Encryption and the rarer methods are left to the library, which is loaded for nothing else.
        using var library = new LibraryEntries(input, context.Request.Password, zip.Entries.Count);
        foreach (var (index, entry) in zip.Entries.Index().TakeWhile(_ => !context.Text.IsFull))
        {
            var name = entry.HasLegacyName ? encoding.GetString(Encoding.Latin1.GetBytes(entry.Name)) : entry.Name;
            if (name.EndsWith('/'))
            {
                continue;
            }

            ArchiveEntries.Write(
                name,
                () => zip.Open(entry) ?? library.Open(index, entry, context.Budget),
                context,
                entry.IsEncrypted
            );
        }
    }

    private sealed class LibraryEntries(DocumentInput input, string? password, int count) : IDisposable
    {
        private LibraryZip? _archive;
        private List<Func<Stream>>? _entries;

        public UnpackingStream? Open(int index, ZipEntry entry, ExtractionBudget budget)
        {
            if (entry.IsEncrypted && password is null)
            {
                return null;
            }

            if (_entries is null)
            {
                _entries = []; // A directory that the library refuses is not tried again.
                _entries = LibraryCall.Run(ListEntries, "its directory is damaged.");
            }

            if (_entries.Count != count)
            {
                return null;
            }

            return new UnpackingStream(ArchiveEntries.OpenWithLibrary(_entries[index]), budget, entry.Length);
        }

        public void Dispose() => _archive?.Dispose();

        private List<Func<Stream>> ListEntries()
        {
            _archive = LibraryZip.Open(input.OpenStream(), new ReaderOptions { Password = password });
            return [.. _archive.Entries.Select(found => (Func<Stream>)found.OpenEntryStream)];
        }
    }
}
