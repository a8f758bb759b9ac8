using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>The characters that the strings of one of the <see cref="FileDetails"/> may have together.</summary>
/// <param name="maxChars">Negative for no limit.</param>
/// <param name="spell">Gives a string the form in which it is stored, which may be longer. That form counts.</param>
internal sealed class CharacterBudget(int maxChars, Func<string, string>? spell = null)
{
    /// <summary>For a string that is not running text, such as a name or a property's value.</summary>
    public const int LongestValue = 10_000;

    private int _room = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether anything has been cut or left out.</summary>
    public bool IsExceeded { get; private set; }

    /// <returns>As much of the text as has room, without white space at its ends. Null if that is nothing.</returns>
    public string? Take(string? text, int longest = int.MaxValue)
    {
        var room = Math.Min(_room, longest);
        var taken = Cut(text, room);
        for (var length = room - 1; taken.Length > room; length--)
        {
            taken = Cut(text, length);
        }

        _room -= taken.Length;
        return taken.Length > 0 ? taken : null;
    }

    /// <summary>
    /// The same for a name or an address, of which a part would mislead: it is taken whole or not at all.
    /// </summary>
    public string? TakeWhole(string? text) =>
        Admits(text.AsSpan().Trim().Length <= Math.Min(_room, LongestValue)) ? Take(text) : null;

    /// <summary>Notes that something is left out, unless it <paramref name="fits"/>.</summary>
    public bool Admits(bool fits)
    {
        IsExceeded |= !fits;
        return fits;
    }

    private string Cut(string? text, int length)
    {
        var sink = new TextSink(length);
        sink.Append(text.AsSpan().TrimEnd('\0').Trim());
        IsExceeded |= sink.IsFull;
        var cut = sink.ToString().TrimEnd();
        return spell is null ? cut : spell(cut);
    }
}
