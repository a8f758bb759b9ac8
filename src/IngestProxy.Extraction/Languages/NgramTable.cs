using System.Runtime.InteropServices;
using System.Text;

namespace IngestProxy.Extraction.Languages;

/// <summary>
/// How typical each run of one to three letters is of each language. <c>tools/LanguageTable</c> derives it from the models of
/// Lingua. It is read where it lies in the program's image, so all workers share its pages.
/// </summary>
/// <remarks>
/// Little-endian: the counts of languages and n-grams; the n-grams in order, 16 bits a letter; where each one's postings start,
/// and where the last end; each language's mean trigram weight on its own text; the languages' codes; the postings, a language
/// and a weight each. A weight is the logarithm of a frequency, in sixteenths.
/// </remarks>
internal sealed unsafe class NgramTable
{
    private readonly byte* _start;
    private readonly int _length;
    private readonly int _ngrams;

    private NgramTable()
    {
        var resource = (UnmanagedMemoryStream)typeof(NgramTable).Assembly.GetManifestResourceStream("ngrams.bin")!;
        _start = resource.PositionPointer;
        _length = (int)resource.Length;
        var counts = MemoryMarshal.Cast<byte, int>(Bytes);
        (var languages, _ngrams) = (counts[0], counts[1]);
        TypicalWeights = MemoryMarshal.Cast<byte, float>(Bytes.Slice(AfterStarts, languages * sizeof(float))).ToArray();
        var codes = Encoding.ASCII.GetString(Bytes.Slice(AfterStarts + (languages * sizeof(float)), languages * 2));
        Codes = [.. codes.Chunk(2).Select(code => new string(code))];
    }

    public static NgramTable Instance => field ??= new NgramTable();

    public IReadOnlyList<string> Codes { get; }

    public IReadOnlyList<float> TypicalWeights { get; }

    private ReadOnlySpan<byte> Bytes => new(_start, _length);

    private int AfterKeys => (2 * sizeof(int)) + (_ngrams * sizeof(ulong));

    private int AfterStarts => AfterKeys + ((_ngrams + 1) * sizeof(int));

    /// <summary>Adds the n-gram's weight to the score of each language that has it.</summary>
    public void Add(ulong ngram, Span<int> scores)
    {
        var at = MemoryMarshal.Cast<byte, ulong>(Bytes[(2 * sizeof(int))..AfterKeys]).BinarySearch(ngram);
        if (at < 0) return;

        var starts = MemoryMarshal.Cast<byte, int>(Bytes[AfterKeys..AfterStarts]);
        var postings = Bytes[(AfterStarts + (scores.Length * (sizeof(float) + 2)))..][(2 * starts[at])..(2 * starts[at + 1])];
        for (var next = 0; next < postings.Length; next += 2) scores[postings[next]] += postings[next + 1];
    }
}
