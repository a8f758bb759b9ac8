using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// The objects of a sound PDF that is not encrypted, each read when it is first wanted. PDFium has no calls for XMP, the tree of form
/// fields or signers, and unpacks an attachment whole, past any budget.
/// </summary>
internal sealed class PdfFile
{
    // An object's stream may itself need an object, such as its length. Only a trap goes deeper.
    private const int MaxLoadDepth = 16;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly int _headerOffset;
    private readonly ExtractionBudget _budget;
    private readonly Dictionary<int, Place> _places = [];
    private readonly Dictionary<int, object?> _objects = [];
    private readonly Dictionary<int, (byte[] Bytes, Dictionary<long, long> Offsets)> _objectStreams = [];
    private readonly List<PdfDictionary> _trailers = [];
    private int _loadDepth;

    public PdfFile(ReadOnlyMemory<byte> file, ExtractionBudget budget)
    {
        // Offsets count from the header, whatever comes before it.
        _headerOffset = Math.Max(HeaderOffset(file.Span), 0);
        _bytes = file[_headerOffset..];
        _budget = budget;

        // ISO 32000-1, 7.5.6 and 7.5.8.4: the newest section comes first, and its entries win.
        var last = _bytes.Span.LastIndexOf("startxref"u8);
        var pending = new Queue<long?>([last < 0 ? null : ParserAt(last + "startxref".Length).ReadInteger()]);
        for (var seen = new HashSet<long>(); pending.TryDequeue(out var next);)
        {
            if (next is not { } offset || !seen.Add(offset) || ReadSection(ParserAt(offset)) is not { } trailer) continue;
            _trailers.Add(trailer);
            pending.Enqueue(trailer.Number("XRefStm"));
            pending.Enqueue(trailer.Number("Prev"));
        }

        _objects.Clear();
    }

    /// <summary>Null if the cross-references cannot be followed.</summary>
    public PdfDictionary? Catalog => FromTrailer("Root");

    public PdfDictionary? Info => FromTrailer("Info");

    /// <summary>The version in a file's header, such as <c>1.7</c>.</summary>
    public static string? VersionOf(ReadOnlySpan<byte> file) =>
        file[(HeaderOffset(file) + 1)..]
            is [_, _, _, (byte)'-', >= 0x30 and <= 0x39 and var major, _, >= 0x30 and <= 0x39 and var minor, ..]
            ? $"{(char)major}.{(char)minor}"
            : null;

    public object? Load(int number)
    {
        if (_objects.TryGetValue(number, out var value) || !_places.TryGetValue(number, out var place)) return value;
        if (_loadDepth == MaxLoadDepth) return null;
        _budget.ReportProgress();
        _objects[number] = null;
        _loadDepth++;
        if (place.InStream) value = LoadFromStream((int)place.Where, number);
        else if (ParserAt(place.Where).ReadIndirect() is var found && found.Number == number) value = found.Value;
        _objects[number] = value = value is PdfReference reference ? Load(reference.Number) : value;
        _loadDepth--;
        return value;
    }

    /// <summary>Where in the file the dictionary of each image begins, ascending.</summary>
    public int[] FindImages()
    {
        var starts = new SortedSet<int>();
        foreach (var place in _places.Values.Where(place => !place.InStream))
        {
            _budget.ReportProgress();
            if (ParserAt(place.Where).ReadImageStart() is { } start) starts.Add(_headerOffset + start);
        }

        return [.. starts];
    }

    private PdfDictionary? FromTrailer(string key) =>
        _trailers.Select(trailer => trailer.Dictionary(key)).FirstOrDefault(found => found != null);

    private PdfParser ParserAt(long offset) => new(this, _bytes, (int)Math.Clamp(offset, 0, _bytes.Length));

    private PdfDictionary? ReadSection(PdfParser parser)
    {
        if (!parser.Take("xref"u8)) return parser.ReadIndirect().Value is PdfDictionary stream ? ReadStreamSection(stream) : null;
        while (parser.ReadInteger() is { } first && parser.ReadInteger() is { } count)
        {
            for (var index = 0; index < count && parser.ReadInteger() is { } offset && parser.ReadInteger() is not null; index++)
            {
                // A hybrid file lists as free the objects that its stream holds, so a free entry hides nothing.
                if (parser.Take("n"u8)) _places.TryAdd((int)(first + index), new Place(offset, InStream: false));
                else parser.Take("f"u8);
            }
        }

        return parser.Take("trailer"u8) ? parser.Read() as PdfDictionary : null;
    }

    private PdfDictionary? ReadStreamSection(PdfDictionary stream)
    {
        if (stream.Items("W").OfType<long>().ToArray() is not [>= 0 and <= 8, > 0 and <= 8, >= 0 and <= 8] widths) return null;
        long[] ranges = stream["Index"] is null ? [0, stream.Number("Size") ?? 0] : [.. stream.Items("Index").OfType<long>()];
        var rows = PdfStreams.Read(stream, _budget).AsSpan();
        var rowLength = (int)widths.Sum();
        for (var range = 0; range + 1 < ranges.Length; range += 2)
        {
            for (var index = 0; index < ranges[range + 1] && rows.Length >= rowLength; index++, rows = rows[rowLength..])
            {
                var kind = widths[0] == 0 ? 1 : BigEndian(rows[..(int)widths[0]]);
                var place = new Place(BigEndian(rows.Slice((int)widths[0], (int)widths[1])), InStream: kind == 2);
                if (kind is 1 or 2) _places.TryAdd((int)(ranges[range] + index), place);
            }
        }

        return stream;
    }

    // ISO 32000-1, 7.5.7.
    private object? LoadFromStream(int streamNumber, int number)
    {
        if (!_objectStreams.TryGetValue(streamNumber, out var content))
        {
            if (Load(streamNumber) is not PdfDictionary stream) return null;
            _objectStreams[streamNumber] = content = (PdfStreams.Read(stream, _budget), []);
            var (header, first) = (new PdfParser(this, content.Bytes, 0), stream.Number("First") ?? 0);
            for (var left = stream.Number("N"); left > 0 && header.ReadInteger() is { } member && header.ReadInteger() is { } at; left--)
            {
                content.Offsets[member] = first + at;
            }
        }

        return content.Offsets.TryGetValue(number, out var offset) ? new PdfParser(this, content.Bytes, (int)offset).Read() : null;
    }

    private static int HeaderOffset(ReadOnlySpan<byte> file) => file[..Math.Min(file.Length, 1029)].IndexOf("%PDF-"u8);

    private static long BigEndian(ReadOnlySpan<byte> bytes)
    {
        var value = 0L;
        foreach (var next in bytes) value = (value << 8) | next;
        return value;
    }

    /// <param name="Where">An offset in the file, or the number of an object stream.</param>
    /// <param name="InStream">Which of the two.</param>
    private readonly record struct Place(long Where, bool InStream);
}
