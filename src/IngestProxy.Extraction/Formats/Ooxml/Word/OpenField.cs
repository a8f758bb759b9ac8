using System.Text;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>Follows the innermost field (17.16.18), so that one without a result shows what its code draws.</summary>
internal sealed class OpenField
{
    private readonly StringBuilder _code = new();
    private readonly FieldLinks _links = new();
    private int _lengthAtStart;

    public void Start(TextSink text)
    {
        _code.Clear();
        _lengthAtStart = text.Length;
        _links.StartField();
    }

    public void AddCode(ReadOnlySpan<char> piece)
    {
        if (_code.Length + piece.Length <= FieldCodes.LongestCode)
        {
            _code.Append(piece);
        }
    }

    public void StartResult(TextSink text)
    {
        if (text.WantsStructure && _links.StartResult(_code.ToString()) is { } address)
        {
            text.MarkLinkStart(address);
        }
    }

    public void End(TextSink text, ParagraphTail tail)
    {
        var hasResult = text.Length != _lengthAtStart;
        if (!hasResult && FieldCodes.CharactersOf(_code.ToString()) is var (characters, reading))
        {
            text.Append(characters);
            if (reading is not null)
            {
                tail.Readings.At(text.Length).Append(reading);
            }
        }

        if (_links.EndField())
        {
            text.MarkLinkEnd();
        }

        _code.Clear();
    }
}
