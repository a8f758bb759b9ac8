using System.IO.Compression;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// A zip whose unpacked bytes count against a budget. Unlike <see cref="ZipArchive"/>, it gives what is left of a
/// truncated or damaged file.
/// </summary>
internal sealed class BoundedZip : IFileStore
{
    // These are the methods of compression that can be read (APPNOTE 4.4.5).
    private const int Stored = 0;
    private const int Deflated = 8;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly ExtractionBudget _budget;
    private readonly Dictionary<string, ZipEntry> _byName = new(StringComparer.OrdinalIgnoreCase);

    public BoundedZip(ReadOnlyMemory<byte> bytes, ExtractionBudget budget)
    {
        _bytes = bytes;
        _budget = budget;
        Entries = ZipDirectory.Read(bytes.Span, out var isWhole);
        if (!isWhole)
        {
            budget.NoteGap(Gaps.Damaged);
        }

        foreach (var entry in Entries)
        {
            _byName.TryAdd(entry.Name, entry);
        }
    }

    public IReadOnlyList<ZipEntry> Entries { get; }

    public IEnumerable<string> Names => Entries.Select(entry => entry.Name);

    public bool IsEncrypted(string name) => _byName.GetValueOrDefault(name) is { IsEncrypted: true };

    /// <summary>Whether there is such an entry, in any letter case.</summary>
    public bool Contains(string name) => _byName.ContainsKey(name);

    /// <summary>The content of an entry, named in any letter case. It ends early where the entry is damaged.</summary>
    /// <returns>Null if there is no such entry, or it is encrypted or packed by a method other than Deflate.</returns>
    public Stream? Open(string name) => _byName.TryGetValue(name, out var entry) ? Open(entry) : null;

    /// <summary>The content of one of the <see cref="Entries"/>, several of which may have the same name.</summary>
    public Stream? Open(ZipEntry entry)
    {
        if (entry is not { IsEncrypted: false, Method: Stored or Deflated })
        {
            return null;
        }

        var data = _bytes[ZipDirectory.DataOffset(_bytes.Span, entry.HeaderOffset)..];
        var packed = new MemoryReadStream(data[..(int)Math.Min(data.Length, entry.PackedLength)]);
        Stream content = entry.Method == Stored ? packed : new DeflateStream(packed, CompressionMode.Decompress);
        return new UnpackingStream(content, _budget, entry.Length);
    }
}
