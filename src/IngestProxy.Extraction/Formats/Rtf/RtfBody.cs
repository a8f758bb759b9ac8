using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>The document's text, with what is set aside until the end of a paragraph.</summary>
internal sealed class RtfBody
{
    private readonly Aside _removed,
        _readings;
    private readonly RtfWriter _removedWriter;

    public RtfBody(TextSink text, int maxChars)
    {
        (_removed, _readings) = (Aside.ForRemovedText(maxChars), Aside.ForReadings(maxChars));
        Writer = new RtfWriter(text);
        _removedWriter = new RtfWriter(_removed.Text);
    }

    public RtfWriter Writer { get; }

    /// <summary>The writer for text that a tracked change removes at the current place.</summary>
    public RtfWriter StartRemovedText()
    {
        _removed.At(Writer.Text.Length);
        return _removedWriter;
    }

    public void AddReading(string? reading)
    {
        if (reading is not null)
        {
            _readings.At(Writer.Text.Length).Append(reading);
        }
    }

    public void EndLine()
    {
        WriteAsides();
        Writer.Write('\n');
    }

    public void WriteAsides()
    {
        _readings.MoveTo(Writer.Text);
        _removed.MoveTo(Writer.Text);
    }
}
