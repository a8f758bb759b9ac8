using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>
/// The current version of each top-level record ([MS-PPT] 2.1.2). Older ones stay in the stream, unused.
/// </summary>
internal sealed class PersistObjects
{
    private const uint EncryptedToken = 0xF3D1C4DF;

    private readonly ByteRange _stream;
    private readonly Dictionary<int, long> _offsets = [];

    public PersistObjects(ByteRange stream, ByteRange currentUser, ExtractionContext context)
    {
        _stream = stream;
        var newest = At(currentUser.U32(16));
        if (newest.Type != PptType.UserEdit)
        {
            newest = PptRecord.In(stream).LastOrDefault(record => record.Type == PptType.UserEdit);
        }

        HashSet<long> seen = [];
        for (
            var edit = newest;
            edit.Type == PptType.UserEdit && seen.Add(edit.Data.U32(12));
            edit = At(edit.Data.U32(8))
        )
        {
            if (At(edit.Data.U32(12)) is { Type: PptType.PersistDirectory } directory)
            {
                AddOlder(directory.Data);
            }
        }

        var session = this[newest.Data.I32(28)];
        if (session.Exists || currentUser.U32(12) == EncryptedToken)
        {
            Key = Passwords.Unlock(context, "PowerPoint file", password => Rc4Key.TryCreate(session.Data, password));
        }

        Document = this[newest.Data.I32(16)];
    }

    public Rc4Key? Key { get; }

    /// <summary>Absent if the directory is lost.</summary>
    public PptRecord Document { get; }

    /// <summary>2.3.7: each object is encrypted on its own, with its number as the block's.</summary>
    public PptRecord this[int id]
    {
        get
        {
            if (id == 0 || !_offsets.TryGetValue(id, out var offset))
            {
                return default;
            }

            if (Key is null)
            {
                return At(offset);
            }

            var length = Key.Decrypt(_stream.Cut(offset, PptRecord.HeaderLength), id).U32(4);
            return new PptRecord(Key.Decrypt(_stream.Cut(offset, PptRecord.HeaderLength + (long)length), id));
        }
    }

    private PptRecord At(long offset) => new(_stream.Cut(offset));

    // 2.3.5: a first number of 20 bits and a count of 12, then an offset for each.
    private void AddOlder(ByteRange entries)
    {
        for (int count; entries.Length >= 8; entries = entries.Cut(4 + (4 * count)))
        {
            count = entries.U16(2) >> 4;
            for (var i = 0; i < count; i++)
            {
                _offsets.TryAdd((entries.I32(0) & 0xF_FFFF) + i, entries.U32(4 + (4 * i)));
            }
        }
    }
}
