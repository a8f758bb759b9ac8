namespace IngestProxy.Extraction.Details;

/// <summary>How the Markdown is cut into passages. Lengths are in UTF-16 units.</summary>
/// <param name="MaxChars">The longest passage.</param>
/// <param name="Overlap">The most that a passage repeats, in whole sentences, of the one before it.</param>
internal sealed record PassageOptions(int MaxChars, int Overlap)
{
    private const int SmallestMaxChars = 100;

    public static PassageOptions Default { get; } = new(MaxChars: 1500, Overlap: 0);

    /// <summary>The rule that <see cref="MaxChars"/> breaks, or null if it is valid.</summary>
    public string? MaxCharsFault => MaxChars < SmallestMaxChars ? $"must be {SmallestMaxChars} or higher" : null;

    /// <summary>The rule that <see cref="Overlap"/> breaks, or null if it is valid.</summary>
    public string? OverlapFault =>
        Overlap < 0 || Overlap >= MaxChars
            ? $"must be 0 or higher, and less than a passage's {MaxChars} characters"
            : null;
}
