namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>An indirect reference. Generations are ignored, as viewers ignore them.</summary>
internal sealed record PdfReference(int Number);

/// <summary>
/// A dictionary, or a stream with its dictionary. A value is a dictionary, a list, a <see cref="string"/> for a name, bytes for a
/// string, a <see cref="long"/> for a whole number, or null. References are followed; a value of the wrong type counts as absent.
/// </summary>
internal sealed class PdfDictionary(PdfFile file, Dictionary<string, object?> entries)
{
    /// <summary>For a stream, the rest of the file from the first byte of its data.</summary>
    public ReadOnlyMemory<byte>? StreamStart { get; set; }

    public object? this[string key] => Resolve(entries.GetValueOrDefault(key));

    public PdfDictionary? Dictionary(string key) => this[key] as PdfDictionary;

    public string? Name(string key) => this[key] as string;

    public long? Number(string key) => this[key] as long?;

    public string? Text(string key) => PdfStrings.TextOf(this[key]);

    /// <summary>The items of an array, each read when it is reached. A lone value counts as an array of one.</summary>
    public IEnumerable<object?> Items(string key) => this[key] switch
    {
        List<object?> items => items.Select(Resolve),
        null => [],
        var lone => [lone],
    };

    public IEnumerable<PdfDictionary> Dictionaries(string key) => Items(key).OfType<PdfDictionary>();

    /// <summary>Every node of a tree, parents first. Each comes once, however the links loop, and depth costs no stack.</summary>
    public static IEnumerable<PdfDictionary> Walk(
        IEnumerable<PdfDictionary> roots, Func<PdfDictionary, IEnumerable<PdfDictionary>> children)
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

    private object? Resolve(object? value) => value is PdfReference reference ? file.Load(reference.Number) : value;
}
