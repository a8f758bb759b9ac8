using System.Runtime.InteropServices;
using System.Text;

namespace IngestProxy.Extraction.Languages;

/// <summary>
/// How typical each run of one to three letters is of each language. <c>tools/LanguageTable</c> derives the table from
/// the models of Lingua. It is read where it lies in the program's image, so all workers share its pages.
/// </summary>
/// <remarks>
/// The table is little-endian, and has these parts in order:
/// <list type="number">
/// <item>the counts of languages and of n-grams;</item>
/// <item>the n-grams, sorted, with 16 bits for a letter;</item>
/// <item>where each n-gram's postings start, and where the last ones end;</item>
/// <item>each language's mean trigram weight on its own text;</item>
/// <item>the languages' codes;</item>
/// <item>the postings, each a language and a weight.</item>
/// </list>
/// A weight is the logarithm of a frequency, in sixteenths.
/// </remarks>
internal sealed unsafe class NgramTable
{
    private readonly byte* _start;
    private readonly int _length;
    private readonly int _ngramCount;

    private NgramTable()
    {
        var resource = (UnmanagedMemoryStream)typeof(NgramTable).Assembly.GetManifestResourceStream("ngrams.bin")!;
        _start = resource.PositionPointer;
        _length = (int)resource.Length;
        var counts = MemoryMarshal.Cast<byte, int>(Bytes);
        var languages = counts[0];
        _ngramCount = counts[1];
        TypicalWeights = MemoryMarshal.Cast<byte, float>(Bytes.Slice(AfterStarts, languages * sizeof(float))).ToArray();
        var codes = Encoding.ASCII.GetString(Bytes.Slice(AfterStarts + (languages * sizeof(float)), languages * 2));
        Codes = [.. codes.Chunk(2).Select(code => new string(code))];
    }

    public static NgramTable Instance => field ??= new NgramTable();

    public IReadOnlyList<string> Codes { get; }

    public IReadOnlyList<float> TypicalWeights { get; }

    private ReadOnlySpan<byte> Bytes => new(_start, _length);

    private int AfterKeys => (2 * sizeof(int)) + (_ngramCount * sizeof(ulong));

    private int AfterStarts => AfterKeys + ((_ngramCount + 1) * sizeof(int));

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

    // Runs all the binary searches side by side and without branches, so that none waits for memory or for a
    // mispredicted branch.
    private static void Search(ReadOnlySpan<long> keys, ReadOnlySpan<long> wanted, Span<int> places)
    {
        var left = keys.Length;
        for (var half = left / 2; half > 0; half = left / 2)
        {
            for (var number = 0; number < places.Length; number++)
            {
                // The sign bit makes this -1 if the wanted key is below the middle, and 0 if not.
                var isBelow = (int)((wanted[number] - keys[places[number] + half]) >> 63);
                places[number] += half & ~isBelow;
            }
            left -= half;
        }
    }

    private readonly record struct Posting(byte Language, byte Weight);
}
