namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// A dictionary, or a stream with its dictionary. A value is a dictionary, a list, a <see cref="string"/> for a name,
/// bytes for a string, a <see cref="long"/> for a whole number, a <see cref="double"/> for another, a truth, or null.
/// Each is parsed when it is first wanted. References are followed; a value of the wrong type counts as absent.
/// </summary>
internal sealed class PdfDictionary(PdfOrigin origin)
{
    // Above this many entries, as in resources that all pages share, keys are looked up by hash.
    private const int FewEntries = 32;

    private Entry[] _entries = new Entry[8];
    private int _count;
    private Dictionary<string, int>? _index;

    public PdfOrigin Origin => origin;

    /// <summary>For a stream, where its data begins; otherwise -1.</summary>
    public int StreamStart { get; set; } = -1;

    public bool IsStream => StreamStart >= 0;

    public IEnumerable<string> Keys =>
        _entries
            .Take(_count)
            .Select(entry => PdfParser.DecodeName(origin.Bytes.Span.Slice(entry.KeyStart, entry.KeyLength)));

    public object? this[string key]
    {
        get
        {
            if (IndexOf(key) is not (>= 0 and var index))
            {
                return null;
            }

            ref var entry = ref _entries[index];
            return Resolve(entry.Value ??= new PdfParser(origin, entry.KeyStart + entry.KeyLength).Read());
        }
    }

    /// <summary>Notes an entry by where its key stands. A later one of the same key wins.</summary>
    public void Add(ReadOnlySpan<byte> key, int start)
    {
        if (_count == _entries.Length)
        {
            Array.Resize(ref _entries, 2 * _count);
        }

        ref var entry = ref _entries[_count++];
        entry.KeyStart = start;
        entry.KeyLength = key.Length;
        var isPlain = _count <= FewEntries;
        foreach (var next in key)
        {
            isPlain &= next is not (byte)'#' and < 0x80;
        }

        if (_index is not null)
        {
            _index[PdfParser.DecodeName(key)] = _count - 1;
        }
        else if (!isPlain)
        {
            BuildIndex();
        }
    }

    /// <summary>Where the value of a key begins in the bytes of its origin, or -1.</summary>
    public int PositionOf(string key) =>
        IndexOf(key) is >= 0 and var index ? _entries[index].KeyStart + _entries[index].KeyLength : -1;

    /// <summary>The number of the object that a key refers to, which is not loaded; null for any other value.</summary>
    public int? ReferenceAt(string key) =>
        PositionOf(key) is >= 0 and var at && new PdfParser(origin, at).Read() is PdfReference to ? to.Number : null;

    public bool Has(string key) => IndexOf(key) >= 0;

    /// <summary>An array whose items are still to be put through <see cref="Resolve"/>.</summary>
    public List<object?>? List(string key) => this[key] as List<object?>;

    public PdfDictionary? Dictionary(string key) => this[key] as PdfDictionary;

    public string? Name(string key) => this[key] as string;

    public long? Number(string key) => this[key] as long?;

    public double? Real(string key) => RealOf(this[key]);

    public double? RealOf(object? item) =>
        Resolve(item) switch
        {
            long whole => whole,
            double real => real,
            _ => null,
        };

    public string? Text(string key) => PdfStrings.TextOf(this[key]);

    /// <summary>The items of an array, each read when it is reached. A lone value counts as an array of one.</summary>
    public IEnumerable<object?> Items(string key)
    {
        var value = this[key];
        if (value is List<object?> items)
        {
            foreach (var item in items)
            {
                yield return Resolve(item);
            }
        }
        else if (value is not null)
        {
            yield return value;
        }
    }

    public IEnumerable<PdfDictionary> Dictionaries(string key)
    {
        foreach (var item in Items(key))
        {
            if (item is PdfDictionary dictionary)
            {
                yield return dictionary;
            }
        }
    }

    /// <summary>
    /// Every node of a tree, parents first. Each comes once, however the links loop, and depth costs no stack.
    /// </summary>
    public static IEnumerable<PdfDictionary> Walk(
        IEnumerable<PdfDictionary> roots,
        Func<PdfDictionary, IEnumerable<PdfDictionary>> children
    )
    {
        var seen = new HashSet<PdfDictionary>();
        var levels = new Stack<IEnumerator<PdfDictionary>>([roots.GetEnumerator()]);
        while (levels.TryPeek(out var level))
        {
            if (!level.MoveNext())
            {
                levels.Pop().Dispose();
            }
            else if (seen.Add(level.Current))
            {
                yield return level.Current;
                levels.Push(children(level.Current).GetEnumerator());
            }
        }
    }

    /// <summary>Every node of a tree of pages or of names.</summary>
    public static IEnumerable<PdfDictionary> Tree(PdfDictionary? root) =>
        root is null ? [] : Walk([root], node => node.Dictionaries("Kids"));

    public object? Resolve(object? value) =>
        value is PdfReference reference ? origin.File.Load(reference.Number) : value;

    private int IndexOf(string key)
    {
        if (_index is not null)
        {
            return _index.TryGetValue(key, out var found) ? found : -1;
        }

        var bytes = origin.Bytes.Span;
        for (var index = _count - 1; index >= 0; index--)
        {
            if (_entries[index].KeyLength != key.Length)
            {
                continue;
            }

            var start = _entries[index].KeyStart;
            var same = 0;
            while (same < key.Length && bytes[start + same] == key[same])
            {
                same++;
            }

            if (same == key.Length)
            {
                return index;
            }
        }

        return -1;
    }

    private void BuildIndex()
    {
        _index = [];
        for (var index = 0; index < _count; index++)
        {
            _index[PdfParser.DecodeName(origin.Bytes.Span.Slice(_entries[index].KeyStart, _entries[index].KeyLength))] =
                index;
        }
    }

    private struct Entry
    {
        public int KeyStart,
            KeyLength;
        public object? Value;
    }
}
