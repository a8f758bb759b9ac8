using System.Runtime.InteropServices;
using System.Text;

namespace IngestProxy.Extraction.Languages;

/// <summary>
/// How typical each run of one to three letters is of each language. <c>tools/LanguageTable</c> derives it from the
/// models of Lingua. It is read where it lies in the program's image, so all workers share its pages.
/// </summary>
/// <remarks>
/// Little-endian: the counts of languages and n-grams; the n-grams in order, 16 bits a letter; where each one's
/// postings start, and where the last end; each language's mean trigram weight on its own text; the languages' codes;
/// the postings, a language and a weight each. A weight is the logarithm of a frequency, in sixteenths.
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

    /// <summary>Adds each n-gram's weight, as often as it came, to the score of each language that has it.</summary>
    public void Score(scoped in NgramTally tally, Span<int> shorter, Span<int> trigrams)
    {
        var keys = MemoryMarshal.Cast<byte, long>(Bytes[(2 * sizeof(int))..AfterKeys]);
        var starts = MemoryMarshal.Cast<byte, int>(Bytes[AfterKeys..AfterStarts]);
        var postings = MemoryMarshal.Cast<byte, Posting>(Bytes[(AfterStarts + (Codes.Count * (sizeof(float) + 2)))..]);
        var ngrams = tally.Ngrams;
        Span<int> places = stackalloc int[ngrams.Length];
        Search(keys, ngrams, places);
        for (var number = 0; number < ngrams.Length; number++)
        {
            var at = places[number];
            var times = (int)tally.Counts[number];
            if (keys[at] != ngrams[number])
            {
                continue;
            }

            var scores = ngrams[number] > uint.MaxValue ? trigrams : shorter;
            foreach (var posting in postings[starts[at]..starts[at + 1]])
            {
                scores[posting.Language] += times * posting.Weight;
            }
        }
    }

    // Binary searches side by side and without branches, so that none waits for memory or for a wrong guess of the
    // processor's.
    private static void Search(ReadOnlySpan<long> keys, ReadOnlySpan<long> wanted, Span<int> places)
    {
        for (var (left, half) = (keys.Length, keys.Length / 2); half > 0; left -= half, half = left / 2)
        {
            for (var number = 0; number < places.Length; number++)
            {
                var isBelow = (int)((wanted[number] - keys[places[number] + half]) >> 63);
                places[number] += half & ~isBelow;
            }
        }
    }

    private readonly record struct Posting(byte Language, byte Weight);
}
