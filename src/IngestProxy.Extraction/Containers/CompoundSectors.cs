using System.Buffers;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Containers;

/// <summary>Follows the chains of sectors of an OLE2 file ([MS-CFB] 2.2 to 2.5), as far as they lead.</summary>
internal sealed class CompoundSectors : IDisposable
{
    private const int HeaderTableSectors = 109;
    private const int MiniSectorLength = 64;
    private const int MiniStreamCutoff = 4096;
    private const int SectorNumberLength = 4;

    // Where the header has its fields (2.2).
    private const int SectorShiftAt = 30;
    private const int FirstDirectorySectorAt = 48;
    private const int FirstMiniTableSectorAt = 60;
    private const int FirstTableListSectorAt = 68;
    private const int TableListAt = 76;

    // Where a directory entry has its stream's first sector and its size (2.6.1).
    private const int FirstSectorAt = 116;
    private const int SizeAt = 120;

    private readonly ByteRange _file;
    private readonly int _sectorLength;
    private readonly List<int> _tableSectors = [];
    private readonly List<Spool> _spools = [];
    private ByteRange? _miniTable;
    private ByteRange? _miniStream;

    public CompoundSectors(ByteRange file)
    {
        _file = file;
        _sectorLength = file.U16(SectorShiftAt) == 12 ? 4096 : 512;
        FindTableSectors();
        Directory = ReadChain(file.I32(FirstDirectorySectorAt), file.Length, Sector, NextSector);
    }

    public ByteRange Directory { get; }

    /// <summary>The first <paramref name="maxLength"/> bytes of the stream of a directory entry (2.6.1).</summary>
    public ByteRange Read(ByteRange entry, int maxLength)
    {
        var size = entry.U32(SizeAt);
        if (size >= MiniStreamCutoff)
        {
            return ReadLarge(entry.I32(FirstSectorAt), Math.Min(size, maxLength));
        }

        _miniTable ??= ReadChain(_file.I32(FirstMiniTableSectorAt), _file.Length, Sector, NextSector);
        _miniStream ??= ReadLarge(Directory.I32(FirstSectorAt), _file.Length);
        var table = _miniTable.Value;
        var stream = _miniStream.Value;
        return ReadChain(
            entry.I32(FirstSectorAt),
            Math.Min(size, maxLength),
            sector => stream.Cut((long)sector * MiniSectorLength, MiniSectorLength),
            sector => NextMiniSector(table, sector)
        );
    }

    public void Dispose() => _spools.ForEach(spool => spool.Dispose());

    private static int NextMiniSector(ByteRange table, int sector)
    {
        var at = (long)SectorNumberLength * sector;
        return at < table.Length ? table.I32(at) : sector + 1;
    }

    // The header lists the first sectors of the allocation table. A chain of sectors lists the rest, and each of those
    // ends with the number of the next (2.5).
    private void FindTableSectors()
    {
        for (var i = 0; i < HeaderTableSectors; i++)
        {
            _tableSectors.Add(_file.I32(TableListAt + (SectorNumberLength * i)));
        }

        var needed = (_file.Length / _sectorLength / (_sectorLength / SectorNumberLength)) + 1;
        var linkAt = _sectorLength - SectorNumberLength;
        var list = Sector(_file.I32(FirstTableListSectorAt));
        while (!list.IsEmpty && _tableSectors.Count < needed)
        {
            for (var at = 0; at < linkAt; at += SectorNumberLength)
            {
                _tableSectors.Add(list.I32(at));
            }

            list = Sector(list.I32(linkAt));
        }
    }

    // Most streams lie in one piece, and need no copy.
    private ByteRange ReadLarge(int first, long size)
    {
        if (Sector(first).IsEmpty)
        {
            return default;
        }

        var last = first;
        var length = (long)_sectorLength;
        size = Math.Min(size, _file.Length);
        while (length < size && NextSector(last) == last + 1)
        {
            length += _sectorLength;
            last++;
        }

        var isInOnePiece = length >= size || NextSector(last) < 0;
        return isInOnePiece
            ? _file.Cut((first + 1L) * _sectorLength, Math.Min(size, length))
            : ReadChain(first, size, Sector, NextSector);
    }

    private ByteRange ReadChain(int first, long size, Func<int, ByteRange> read, Func<int, int> next)
    {
        var spool = size > Spool.DefaultMemoryLimit ? new Spool() : null;
        if (spool is not null)
        {
            _spools.Add(spool);
        }

        var memory = new ArrayBufferWriter<byte>();
        var copy = spool ?? (IBufferWriter<byte>)memory;
        HashSet<int> seen = [];
        for (var sector = first; size > 0 && seen.Add(sector); sector = next(sector))
        {
            var bytes = read(sector);
            if (bytes.IsEmpty)
            {
                break;
            }

            copy.Write(bytes.Cut(0, size).Span);
            size -= bytes.Length;
        }

        return new ByteRange(spool?.Complete() ?? memory.WrittenMemory);
    }

    private ByteRange Sector(int number) =>
        number < 0 ? default : _file.Cut((number + 1L) * _sectorLength, _sectorLength);

    // Where the table was cut off, the next sector in the file is the best guess.
    private int NextSector(int sector)
    {
        var (page, index) = Math.DivRem(sector, _sectorLength / SectorNumberLength);
        var table = page < _tableSectors.Count ? Sector(_tableSectors[page]) : default;
        var at = SectorNumberLength * index;
        return at + SectorNumberLength <= table.Length ? table.I32(at) : sector + 1;
    }
}
