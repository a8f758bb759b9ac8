using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// Keeps the readings of ruby (HTML, 4.5.10) and deleted text (4.7.2) out of the words that they stand in, and writes
/// them
/// at the end of the block.
/// </summary>
internal sealed class HtmlAsides(TextSink text, int maxChars)
{
    private readonly Aside _readings = Aside.ForReadings(maxChars),
        _removed = Aside.ForRemovedText(maxChars);
    private bool _isInReading,
        _isInBracket,
        _isInDeletion;

    // The end tags of a ruby's parts are optional: each part ends where the next starts.
    public void Start(ReadOnlySpan<char> name)
    {
        if (name is "rt" or "rtc" or "rp" or "rb")
        {
            _isInReading = name is "rt" or "rtc";
            _isInBracket = name is "rp";
        }

        _isInDeletion |= name is "del";
    }

    public void End(ReadOnlySpan<char> name)
    {
        if (name is "rt" or "rtc" or "rp" or "ruby")
        {
            _isInReading = _isInBracket = false;
        }

        _isInDeletion &= name is not "del";
    }

    /// <returns>False for characters that belong where they stand.</returns>
    public bool TryTake(ReadOnlySpan<char> characters)
    {
        // The brackets are only for browsers that cannot show ruby.
        if (_isInBracket)
        {
            return true;
        }

        var aside =
            _isInReading ? _readings
            : _isInDeletion ? _removed
            : null;
        aside?.At(text.Length).AppendWithoutSoftHyphens(characters);
        return aside is not null;
    }

    /// <returns>Whether anything was written.</returns>
    public bool EndBlock()
    {
        _isInReading = _isInBracket = _isInDeletion = false;
        var hadReadings = _readings.MoveTo(text);
        return _removed.MoveTo(text) || hadReadings;
    }
}
