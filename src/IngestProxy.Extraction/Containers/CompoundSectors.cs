using System.Buffers;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Containers;

/// <summary>Follows the chains of sectors of an OLE2 file ([MS-CFB] 2.2 to 2.5), as far as they lead.</summary>
internal sealed class CompoundSectors : IDisposable
{
    private const int HeaderTableSectors = 109,
        MiniSectorLength = 64,
        MiniStreamCutoff = 4096;

    private readonly ByteRange _file;
    private readonly int _sectorLength;
    private readonly List<int> _tableSectors = [];
    private readonly List<Spool> _spools = [];
    private ByteRange? _miniTable,
        _miniStream;

    public CompoundSectors(ByteRange file)
    {
        _file = file;
        _sectorLength = file.U16(30) == 12 ? 4096 : 512;
        var needed = (file.Length / _sectorLength / (_sectorLength / 4)) + 1;
        for (var i = 0; i < HeaderTableSectors; i++)
        {
            _tableSectors.Add(file.I32(76 + (4 * i)));
        }

        for (
            var more = Sector(file.I32(68));
            !more.IsEmpty && _tableSectors.Count < needed;
            more = Sector(more.I32(_sectorLength - 4))
        )
        {
            for (var at = 0; at < _sectorLength - 4; at += 4)
            {
                _tableSectors.Add(more.I32(at));
            }
        }

        Directory = Chain(file.I32(48), file.Length, Sector, Next);
    }

    public ByteRange Directory { get; }

    /// <summary>The first <paramref name="most"/> bytes of the stream of a directory entry (2.6.1).</summary>
    public ByteRange Read(ByteRange entry, int most)
    {
        var size = entry.U32(120);
        if (size >= MiniStreamCutoff)
        {
            return ReadLarge(entry.I32(116), Math.Min(size, most));
        }

        var table = _miniTable ??= Chain(_file.I32(60), _file.Length, Sector, Next);
        var stream = _miniStream ??= ReadLarge(Directory.I32(116), _file.Length);
        return Chain(
            entry.I32(116),
            Math.Min(size, most),
            sector => stream.Cut((long)sector * MiniSectorLength, MiniSectorLength),
            sector => 4L * sector < table.Length ? table.I32(4L * sector) : sector + 1
        );
    }

    public void Dispose() => _spools.ForEach(spool => spool.Dispose());

    // Most streams lie in one piece, and need no copy.
    private ByteRange ReadLarge(int first, long size)
    {
        if (Sector(first).IsEmpty)
        {
            return default;
        }

        var last = first;
        var length = (long)_sectorLength;
        for (size = Math.Min(size, _file.Length); length < size && Next(last) == last + 1; last++)
        {
            length += _sectorLength;
        }

        return length >= size || Next(last) < 0
            ? _file.Cut((first + 1L) * _sectorLength, Math.Min(size, length))
            : Chain(first, size, Sector, Next);
    }

    private ByteRange Chain(int first, long size, Func<int, ByteRange> read, Func<int, int> next)
    {
        var spool = size > Spool.DefaultMemoryLimit ? new Spool() : null;
        if (spool is not null)
        {
            _spools.Add(spool);
        }

        var memory = new ArrayBufferWriter<byte>();
        var copy = spool ?? (IBufferWriter<byte>)memory;
        HashSet<int> seen = [];
        for (
            var sector = first;
            size > 0 && seen.Add(sector) && read(sector) is { IsEmpty: false } bytes;
            sector = next(sector)
        )
        {
            copy.Write(bytes.Cut(0, size).Span);
            size -= bytes.Length;
        }

        return new ByteRange(spool?.Complete() ?? memory.WrittenMemory);
    }

    private ByteRange Sector(int number) =>
        number < 0 ? default : _file.Cut((number + 1L) * _sectorLength, _sectorLength);

    // Where the table was cut off, the next sector in the file is the best guess.
    private int Next(int sector)
    {
        var (page, index) = Math.DivRem(sector, _sectorLength / 4);
        var table = page < _tableSectors.Count ? Sector(_tableSectors[page]) : default;
        return 4 * (index + 1) <= table.Length ? table.I32(4 * index) : sector + 1;
    }
}
