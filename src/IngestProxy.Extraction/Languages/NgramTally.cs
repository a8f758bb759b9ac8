namespace IngestProxy.Extraction.Languages;

/// <summary>
/// Counts a text's n-grams before they are looked up, since the frequent ones are also those that most languages have.
/// </summary>
/// <param name="ngrams">Room for every n-gram that is added.</param>
/// <param name="counts">Room for as many counts.</param>
/// <param name="slots">The hash table: <see cref="Slots"/> zeros.</param>
internal ref struct NgramTally(Span<long> ngrams, Span<short> counts, Span<short> slots)
{
    public const int Slots = 1 << SlotBits;
    private const int SlotBits = 12;
    private const ulong FibonacciHashFactor = 0x9E3779B97F4A7C15;

    private readonly Span<long> _ngrams = ngrams;
    private readonly Span<short> _counts = counts;
    private readonly Span<short> _slots = slots;
    private short _length;

    /// <summary>
    /// The n-grams so far. One that has lost its slot to another is listed again, with the rest of its count.
    /// </summary>
    public readonly ReadOnlySpan<long> Ngrams => _ngrams[.._length];

    public readonly ReadOnlySpan<short> Counts => _counts[.._length];

    public void Add(long ngram)
    {
        ref var place = ref _slots[(int)(((ulong)ngram * FibonacciHashFactor) >> (64 - SlotBits))];
        if (_ngrams[place] != ngram)
        {
            place = _length++;
            _ngrams[place] = ngram;
        }

        _counts[place]++;
    }
}
