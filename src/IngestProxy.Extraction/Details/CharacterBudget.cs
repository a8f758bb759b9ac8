using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>The characters that the strings of one of the <see cref="FileDetails"/> may have together.</summary>
/// <param name="maxChars">The limit; negative for none.</param>
/// <param name="toStoredForm">
/// Gives a string the form in which it is stored, which may be longer. That form counts.
/// </param>
internal sealed class CharacterBudget(int maxChars, Func<string, string>? toStoredForm = null)
{
    /// <summary>The limit on one string that is not running text, such as a name or a property's value.</summary>
    public const int LongestValue = 10_000;

    private int _room = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether anything has been cut or left out.</summary>
    public bool IsExceeded { get; private set; }

    /// <returns>As much of the text as has room, without white space at its ends. Null if that is nothing.</returns>
    public string? Take(string? text, int maxLength = int.MaxValue)
    {
        var room = Math.Min(_room, maxLength);
        var taken = Cut(text, room);
        // The stored form may be longer than the text, so cut further until it fits.
        for (var length = room - 1; taken.Length > room; length--)
        {
            taken = Cut(text, length);
        }

        _room -= taken.Length;
        return taken.Length > 0 ? taken : null;
    }

    /// <summary>
    /// Takes a name or an address whole or not at all, since a part of one would mislead.
    /// </summary>
    public string? TakeWhole(string? text)
    {
        var fits = text.AsSpan().Trim().Length <= Math.Min(_room, LongestValue);
        return Admits(fits) ? Take(text) : null;
    }

    /// <summary>Returns <paramref name="fits"/>, and if that is false, notes that something is left out.</summary>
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
        return toStoredForm is null ? cut : toStoredForm(cut);
    }
}
