using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// A storage of an OLE2 file ([MS-CFB]); the public constructor opens the top level. What is damaged counts as absent,
/// and a stream that was cut off ends early. OpenMcdf refuses such files, so it is used only to write.
/// </summary>
internal sealed class CompoundFile : IDisposable
{
    private const int EntryLength = 128;
    private const int NameLength = 64;
    private const int SmallestSector = 64;

    // The types of a directory entry ([MS-CFB] 2.6.1).
    private const int StorageType = 1;
    private const int StreamType = 2;
    private const int RootType = 5;

    // Where a directory entry has its type, its links and its size ([MS-CFB] 2.6.1).
    private const int TypeAt = 66;
    private const int LeftAt = 68;
    private const int RightAt = 72;
    private const int ChildAt = 76;
    private const int SizeAt = 120;

    private readonly CompoundSectors _sectors;
    private readonly HashSet<int> _claimed;
    private readonly ExtractionBudget? _budget;
    private readonly bool _isRoot;
    private readonly Dictionary<string, ByteRange> _entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, CompoundFile> _storages = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private readonly ByteRange _salvaged;

    /// <param name="input">The file.</param>
    /// <param name="budget">Gets a gap if a part of the directory, or of a stream that is read, is missing.</param>
    public CompoundFile(DocumentInput input, ExtractionBudget? budget = null)
    {
        _budget = budget;
        var file = input.Bytes.Span.StartsWith(Signature) ? new ByteRange(input.Bytes) : default;
        _sectors = new CompoundSectors(file);
        _claimed = [0];
        _isRoot = true;
        HasDirectory = _sectors.Directory.U8(TypeAt) == RootType;

        // A damaged directory is still of use if it lists a main stream.
        if (HasDirectory && (ReadEntries(_sectors.Directory.I32(ChildAt)) || !_names.All(IsAuxiliaryStream)))
        {
            return;
        }

        HasDirectory = false;
        if (!file.IsEmpty)
        {
            budget?.NoteGap(Gaps.Damaged);
        }

        // Office writes the directory last, so a truncated file has none. The main stream is still known by how it
        // starts.
        for (var at = SmallestSector; at < file.Length && _salvaged.IsEmpty; at += SmallestSector)
        {
            if (MainStreamName(file.Cut(at).Span) is not { } name)
            {
                continue;
            }

            _names.Add(name);
            _salvaged = file.Cut(at);
        }
    }

    private CompoundFile(CompoundFile parent, int firstChild)
    {
        _sectors = parent._sectors;
        _claimed = parent._claimed;
        HasDirectory = true;
        _budget = parent._budget;
        ReadEntries(firstChild);
    }

    public static ReadOnlySpan<byte> Signature => [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

    public bool HasDirectory { get; }

    /// <summary>The names of the storage's streams and storages, which match in any letter case.</summary>
    public IReadOnlySet<string> Names => _names;

    /// <summary>A stream's bytes, valid until the top level is disposed of. Empty if there is no such stream.</summary>
    public ByteRange Read(string name, int maxLength = int.MaxValue)
    {
        if (!_entries.TryGetValue(name, out var entry))
        {
            return _names.Contains(name) ? _salvaged.Cut(0, maxLength) : default;
        }

        if (entry.U8(TypeAt) != StreamType)
        {
            return default;
        }

        var stream = _sectors.Read(entry, maxLength);

        // The streams of properties and classes have names that start with a control character. Of those, only
        // Ole10Native has text.
        var mayHoldText = name is not [< ' ', ..] or "\u0001Ole10Native";
        if (mayHoldText && stream.Length < Math.Min(entry.U32(SizeAt), maxLength))
        {
            _budget?.NoteGap(Gaps.Damaged);
        }

        return stream;
    }

    /// <returns>Null if there is no such storage.</returns>
    public CompoundFile? Storage(string name)
    {
        if (_storages.TryGetValue(name, out var known))
        {
            return known;
        }

        if (!_entries.TryGetValue(name, out var entry) || entry.U8(TypeAt) != StorageType)
        {
            return null;
        }

        var storage = new CompoundFile(this, entry.I32(ChildAt));
        _storages[name] = storage;
        return storage;
    }

    /// <summary>Whether <paramref name="text"/> occurs near the start of a stream.</summary>
    public bool Mentions(string name, ReadOnlySpan<byte> text) => Read(name, 1024).Span.IndexOf(text) >= 0;

    public void Dispose()
    {
        if (_isRoot)
        {
            _sectors.Dispose();
        }
    }

    private static bool IsAuxiliaryStream(string name) =>
        name is [< ' ', ..] or "0Table" or "1Table" or "Data" or "ObjectPool" or "Current User" or "Pictures";

    private static string? MainStreamName(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEC or 0xDC, 0xA5, _, 0 or 1, ..] => "WordDocument",
            [0x09, 0x08, 0x10 or 0x08, 0, 0, 5 or 6, 5, 0, ..] => "Workbook",
            [0x0F, 0, 0xE8, 0x03, _, _, _, _, 1, 0, 0xE9, 0x03, ..] => "PowerPoint Document",
            _ => null,
        };

    // A storage's entries form a tree ([MS-CFB] 2.6.4). An entry belongs to the first storage that reaches it, so no
    // walk runs in a circle. Returns false if a link leads out of the directory.
    private bool ReadEntries(int top)
    {
        var isWhole = true;
        var pending = new Stack<int>([top]);
        while (pending.TryPop(out var id))
        {
            var entry = _sectors.Directory.Cut((long)id * EntryLength, EntryLength);
            isWhole &= id < 0 || entry.Length == EntryLength;
            if (entry.Length < EntryLength || !_claimed.Add(id))
            {
                continue;
            }

            pending.Push(entry.I32(RightAt));
            pending.Push(entry.I32(LeftAt));
            var name = entry.Cut(0, NameLength).Utf16().Split('\0', 2)[0];
            if (entry.U8(TypeAt) is StorageType or StreamType && _names.Add(name))
            {
                _entries[name] = entry;
            }
        }

        if (!isWhole)
        {
            _budget?.NoteGap(Gaps.Damaged);
        }

        return isWhole;
    }
}
