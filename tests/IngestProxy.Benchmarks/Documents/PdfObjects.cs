using static IngestProxy.Benchmarks.Documents.Bytes;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>The numbered objects of a PDF, and the two ways to make a file of them.</summary>
internal sealed class PdfObjects
{
    private readonly List<(string Value, byte[]? Stream)> _objects = [];

    public int Add(string value = "null") => Add(value, null);

    public void Set(int number, string value) => _objects[number - 1] = (value, null);

    public int AddStream(string entries, byte[] data) => AddPacked(entries, Deflate(data));

    public int AddPacked(string entries, byte[] packed) =>
        Add($"<<{entries}/Filter/FlateDecode/Length {packed.Length}>>", packed);

    public byte[] WithTable(string trailer)
    {
        var file = Begin();
        var offsets = Enumerable.Range(1, _objects.Count).Select(number => Write(file, number)).ToArray();
        var rows = string.Concat(offsets.Select(offset => $"{offset:D10} 00000 n \n"));
        var size = _objects.Count + 1;
        file.Write(
            Latin1(
                $"xref\n0 {size}\n0000000000 65535 f \n{rows}"
                    + $"trailer\n<</Size {size}{trailer}>>\nstartxref\n{file.Length}\n%%EOF\n"
            )
        );
        return file.ToArray();
    }

    /// <summary>With object streams and a cross-reference stream, as since PDF 1.5.</summary>
    public byte[] WithStreams(string trailer)
    {
        var rows = new SortedDictionary<int, byte[]> { [0] = [0, .. Longs(0), 255] };
        int[] plain = [.. Enumerable.Range(1, _objects.Count).Where(number => _objects[number - 1].Stream is null)];
        foreach (var numbers in plain.Chunk(100))
        {
            var index = "";
            var values = "";
            foreach (var number in numbers)
            {
                index += $"{number} {values.Length} ";
                values += $"{_objects[number - 1].Value}\n";
            }

            var holder = AddStream($"/Type/ObjStm/N {numbers.Length}/First {index.Length}", Latin1(index + values));
            foreach (var (place, number) in numbers.Index())
            {
                rows[number] = [2, .. Longs(holder), (byte)place];
            }
        }

        var file = Begin();
        foreach (var number in Enumerable.Range(1, _objects.Count).Except(plain))
        {
            rows[number] = [1, .. Longs(Write(file, number)), 0];
        }

        rows[rows.Count] = [1, .. Longs((int)file.Length), 0];
        var start = Write(
            file,
            AddStream($"/Type/XRef/W[1 4 1]/Size {rows.Count}{trailer}", [.. rows.Values.SelectMany(row => row)])
        );
        file.Write(Latin1($"startxref\n{start}\n%%EOF\n"));
        return file.ToArray();
    }

    private int Add(string value, byte[]? stream)
    {
        _objects.Add((value, stream));
        return _objects.Count;
    }

    private static MemoryStream Begin()
    {
        var file = new MemoryStream();
        file.Write(Latin1("%PDF-1.7\n%âãÏÓ\n"));
        return file;
    }

    private int Write(MemoryStream file, int number)
    {
        var offset = (int)file.Length;
        var (value, stream) = _objects[number - 1];
        file.Write(Latin1($"{number} 0 obj\n{value}\n"));
        if (stream is not null)
        {
            file.Write([.. "stream\n"u8, .. stream, .. "\nendstream\n"u8]);
        }

        file.Write("endobj\n"u8);
        return offset;
    }
}
