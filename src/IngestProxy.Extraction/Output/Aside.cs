namespace IngestProxy.Extraction.Output;

/// <summary>
/// Collects text that would break a word if it were written where it is stored. It is written at the end of its
/// paragraph.
/// </summary>
internal sealed class Aside
{
    private readonly string _before;
    private readonly string _after;
    private readonly bool _isPlainOnly;
    private int _place = -1;

    private Aside(int maxChars, string before, string after, bool isPlainOnly)
    {
        Text = new TextSink(maxChars);
        _before = before;
        _after = after;
        _isPlainOnly = isPlainOnly;
    }

    public TextSink Text { get; }

    /// <summary>Makes an aside for ruby, the readings that are set above the characters of a word.</summary>
    public static Aside ForReadings(int maxChars) => new(maxChars, " (", ")", isPlainOnly: false);

    /// <summary>Makes an aside for text that a tracked change deletes or moves away.</summary>
    public static Aside ForRemovedText(int maxChars) => new(maxChars, "\t", "", isPlainOnly: true);

    /// <summary>
    /// Returns the sink for a piece that belongs at a place in the main text. A space separates the pieces of different
    /// places.
    /// </summary>
    public TextSink At(int place)
    {
        if (place != _place && Text.Length > 0)
        {
            Text.Append(' ');
        }

        _place = place;
        return Text;
    }

    /// <summary>Writes what has been collected, and forgets it.</summary>
    /// <returns>Whether there was anything.</returns>
    public bool MoveTo(TextSink text)
    {
        if (Text.Length == 0)
        {
            return false;
        }

        if (_isPlainOnly)
        {
            text.MarkPlainOnlyStart();
        }

        text.Append(_before);
        text.AppendAside(Text);
        text.Append(_after);
        if (_isPlainOnly)
        {
            text.MarkPlainOnlyEnd();
        }

        Text.Clear();
        return true;
    }
}
