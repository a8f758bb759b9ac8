using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

internal static class TextSinkExtensions
{
    // A sink that was cut has room for one UTF-16 unit at most, and never keeps half of a pair.
    private const string PairThatCannotFit = "\U00010000";

    /// <summary>Writes text that was set aside under the same limit. If that was cut, so is <paramref name="text"/>.</summary>
    public static void AppendAside(this TextSink text, TextSink? aside)
    {
        if (aside is null || text.IsFull) return;
        text.Append(aside.ToString());
        if (aside.IsFull) text.Append(PairThatCannotFit);
    }

    /// <summary>They would break words.</summary>
    public static void AppendWithoutSoftHyphens(this TextSink text, ReadOnlySpan<char> characters)
    {
        for (int at; (at = characters.IndexOf('\u00AD')) >= 0; characters = characters[(at + 1)..]) text.Append(characters[..at]);
        text.Append(characters);
    }
}
