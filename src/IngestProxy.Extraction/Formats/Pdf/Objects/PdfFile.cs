using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The objects of a sound PDF, each read when it is first wanted.</summary>
internal sealed class PdfFile
{
    // An object's stream may itself need an object, such as its length. Only a trap goes deeper.
    private const int MaxLoadDepth = 16;

    // What a peek forgets is read again by the next, so only so many may meet damage.
    private const int MostDamagedPeeks = 8;

    private readonly PdfOrigin _origin;
    private readonly int _headerOffset;
    private readonly ExtractionBudget _budget;
    private readonly PdfObjectTable _table = new();
    private readonly PdfCrossReferences _sections;
    private readonly Dictionary<PdfDictionary, PdfObjectStream> _objectStreams = [];
    private PdfCipher? _cipher;
    private int _loadDepth,
        _damagedPeeks;

    // The objects and the object streams that the running peek has loaded.
    private List<int>? _peeked;
    private List<PdfDictionary>? _peekedStreams;

    public PdfFile(ReadOnlyMemory<byte> file, ExtractionBudget budget)
    {
        // Offsets count from the header, whatever comes before it.
        _headerOffset = Math.Max(HeaderOffset(file.Span), 0);
        _origin = new PdfOrigin(this, file[_headerOffset..]);
        _budget = budget;
        _sections = new PdfCrossReferences(_origin, _table, budget);
        _sections.Read();
    }

    /// <summary>Null if the cross-references cannot be followed.</summary>
    public PdfDictionary? Catalog => FromTrailer("Root");

    public PdfDictionary? Info => FromTrailer("Info");

    /// <summary>The newest trailer.</summary>
    public PdfDictionary? Trailer => _sections.Trailers.FirstOrDefault();

    /// <summary>Whether the file has a header, and its cross-references show no damage.</summary>
    public bool IsSound => _origin.Bytes.Span.StartsWith("%PDF-"u8) && _sections.AreSound;

    public bool IsEncrypted => _sections.Trailers.Exists(trailer => trailer.Has("Encrypt"));

    /// <summary>Whether an object has been wanted that was not where the cross-references say.</summary>
    public bool HasMissedObject { get; private set; }

    /// <summary>
    /// Set to have a gap noted for each object that is wanted and is not where the cross-references say.
    /// </summary>
    public bool NotesMissedObjects { get; set; }

    /// <summary>
    /// Set to have a gap noted for each object that is wanted and that the cross-references do not list. In a sound
    /// file such an object counts as null (ISO 32000-1, 7.3.10), but in a mended one it was lost.
    /// </summary>
    public bool NotesUnlistedObjects { get; set; }

    /// <summary>The version in a file's header, such as <c>1.7</c>.</summary>
    public static string? VersionOf(ReadOnlySpan<byte> file)
    {
        if (file[(HeaderOffset(file) + 1)..] is not [_, _, _, (byte)'-', var first, _, var second, ..])
        {
            return null;
        }

        var major = (char)first;
        var minor = (char)second;
        return char.IsAsciiDigit(major) && char.IsAsciiDigit(minor) ? $"{major}.{minor}" : null;
    }

    /// <summary>For an encrypted file, before any of its objects is read.</summary>
    /// <returns>False if it needs a password.</returns>
    public bool TryUnlock() => (_cipher = PdfSecurity.OpenWithoutPassword(_sections.Trailers[0])) is not null;

    public object? Load(int number)
    {
        if (!_table.Has(number))
        {
            if (NotesUnlistedObjects)
            {
                _budget.NoteGap(Gaps.Damaged);
            }

            return null;
        }

        ref var slot = ref _table[number];
        if (slot.IsLoaded || _loadDepth == MaxLoadDepth)
        {
            return slot.Value;
        }

        _budget.ReportProgress();
        slot.IsLoaded = true;
        _peeked?.Add(number);
        _loadDepth++;
        var value = slot.Stream > 0 ? LoadFromStream(slot.Stream, slot.Where, number) : LoadAt(slot.Where, number);
        slot.Value = value is PdfReference reference ? Load(reference.Number) : value;
        _loadDepth--;
        return slot.Value;
    }

    /// <summary>
    /// Reads objects that only structure needs. Damage among them leaves no trace, so the plain text and its gaps are
    /// the same as without the peek.
    /// </summary>
    /// <returns>The default if the objects cannot be read.</returns>
    public T? Peek<T>(Func<T> read)
    {
        if (_damagedPeeks == MostDamagedPeeks)
        {
            return default;
        }

        var before = (HasMissedObject, _budget.Gaps, _loadDepth);
        _peeked = [];
        _peekedStreams = [];
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is PdfDoubtException or InvalidDataException)
        {
            return default;
        }
        finally
        {
            if (before != (HasMissedObject, _budget.Gaps, _loadDepth))
            {
                (HasMissedObject, _budget.Gaps, _loadDepth) = before;
                _peeked.ForEach(number => (_table[number].IsLoaded, _table[number].Value) = (false, null));
                _peekedStreams.ForEach(stream => _objectStreams.Remove(stream));
                _damagedPeeks++;
            }

            _peeked = null;
            _peekedStreams = null;
        }
    }

    /// <summary>Where in the file the dictionary of each image begins, ascending.</summary>
    public int[] FindImages()
    {
        var starts = new SortedSet<int>();
        for (var number = 0; number < _table.End; number++)
        {
            if (!_table.Has(number) || _table[number].Stream > 0)
            {
                continue;
            }

            _budget.ReportProgress();
            if (new PdfParser(_origin, _table[number].Where).ReadImageStart() is { } start)
            {
                starts.Add(_headerOffset + start);
            }
        }

        return [.. starts];
    }

    private PdfDictionary? FromTrailer(string key)
    {
        // An older trailer may name an object that is gone, and a lost information dictionary costs no text.
        (var notesUnlisted, NotesUnlistedObjects) = (NotesUnlistedObjects, false);
        PdfDictionary? found = null;
        foreach (var trailer in _sections.Trailers)
        {
            found ??= trailer.Dictionary(key);
        }

        NotesUnlistedObjects = notesUnlisted;
        return found;
    }

    private object? LoadAt(int offset, int number)
    {
        var parser = new PdfParser(_origin, offset);
        if (parser.ReadObjectNumber(out var generation) == number)
        {
            if (_cipher is null)
            {
                return parser.ReadBody();
            }

            var encrypted = _origin with { Cipher = _cipher, Number = number, Generation = (int)generation };
            return new PdfParser(encrypted, parser.Position).ReadBody();
        }

        // Quartz lists the objects that it left out at offset 0.
        if (offset != 0)
        {
            NoteMissedObject();
        }

        return null;
    }

    private object? LoadFromStream(int streamNumber, int index, int number)
    {
        if (Load(streamNumber) is PdfDictionary stream)
        {
            if (!_objectStreams.TryGetValue(stream, out var members))
            {
                _objectStreams[stream] = members = new(stream, _budget);
                _peekedStreams?.Add(stream);
            }

            if (members.TryRead(number, index, out var value))
            {
                return value;
            }
        }

        NoteMissedObject();
        return null;
    }

    private void NoteMissedObject()
    {
        HasMissedObject = true;
        if (NotesMissedObjects)
        {
            _budget.NoteGap(Gaps.Damaged);
        }
    }

    private static int HeaderOffset(ReadOnlySpan<byte> file) => file[..Math.Min(file.Length, 1029)].IndexOf("%PDF-"u8);
}
