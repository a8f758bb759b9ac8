namespace IngestProxy.Extraction.Details;

/// <summary>How the Markdown is cut into passages. Lengths are in UTF-16 units.</summary>
/// <param name="MaxChars">The longest passage.</param>
/// <param name="Overlap">The most that a passage repeats, in whole sentences, of the one before it.</param>
internal sealed record PassageOptions(int MaxChars, int Overlap)
{
    private const int LeastMaxChars = 100;

    public static PassageOptions Default { get; } = new(MaxChars: 1500, Overlap: 0);

    /// <summary>What <see cref="MaxChars"/> must be, if it is not.</summary>
    public string? MaxCharsFault => MaxChars < LeastMaxChars ? $"must be {LeastMaxChars} or higher" : null;

    /// <summary>What <see cref="Overlap"/> must be, if it is not.</summary>
    public string? OverlapFault =>
        Overlap < 0 || Overlap >= MaxChars
            ? $"must be 0 or higher, and less than a passage's {MaxChars} characters"
            : null;
}
