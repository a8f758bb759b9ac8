using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>The marked stretches of content that are open (14.6).</summary>
internal struct ContentMarks
{
    private ActualText? _replacement;
    private int _depthWithin;

    public readonly ActualText? Replacement =>
        _depthWithin == 0 ? _replacement : throw new PdfDoubtException("marks within ActualText");

    public void Begin(PdfDictionary? properties)
    {
        if (_replacement is not null)
        {
            _depthWithin++;
        }
        else if (properties?["ActualText"] is byte[] bytes)
        {
            _replacement = Read(bytes);
        }
    }

    public void End()
    {
        if (_depthWithin > 0)
        {
            _depthWithin--;
        }
        else
        {
            _replacement = null;
        }
    }

    // As in PDFium: an empty text replaces nothing, controls become spaces, and controls alone hide the glyphs.
    private static ActualText? Read(byte[] bytes)
    {
        var characters = PdfStrings.DecodeStrictly(bytes).ToCharArray();
        if (characters.Length == 0)
        {
            return null;
        }

        var length = 0;
        var isPrintable = false;
        foreach (var character in characters)
        {
            if (character >= '\uFFFD')
            {
                continue;
            }

            var isControl = character is < ' ' or '\u007F' or '\u0080';
            isPrintable |= !isControl;
            if (!((isControl || character == ' ') && length > 0 && characters[length - 1] == ' '))
            {
                characters[length++] = isControl ? ' ' : character;
            }
        }

        return new ActualText(
            PdfFont.Normalize(new string(characters, 0, isPrintable ? length : 0))
                ?? throw new PdfDoubtException("right-to-left text")
        );
    }
}
