using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Finds the runs that are set in a font of symbols, directly or by a character style (17.3.2.26, 17.7.9).
/// </summary>
/// <param name="openStyles">Opens the part of styles, when a run first has a style.</param>
internal sealed class RunFonts(Func<PartReader> openStyles)
{
    // A document has a few such styles, if any.
    private const int MostStyles = 1024;

    private Dictionary<string, SymbolFont>? _byStyle;

    /// <summary>Reads the current <c>w:rPr</c>.</summary>
    /// <returns>Null for an ordinary font.</returns>
    public SymbolFont? Read(PartReader xml)
    {
        SymbolFont? font = null;
        for (var properties = xml.Enter(); xml.NextChild(properties); )
        {
            if (xml.Name == "rStyle" && xml["val"] is { } style)
            {
                font = OfStyle(style);
            }
            else if (xml.Name == "rFonts")
            {
                font = OfElement(xml, inherited: font);
            }
        }

        return font;
    }

    /// <summary>Reads the styles in a scope, for a document that has them in the same part as its body.</summary>
    public Dictionary<string, SymbolFont> ReadStyles(PartReader xml, int scope)
    {
        _byStyle = [];
        while (_byStyle.Count < MostStyles && xml.NextDescendant(scope, "style"))
        {
            if (xml.Peek("type") is not "character" || xml["styleId"] is not { } id)
            {
                continue;
            }

            if (xml.NextDescendant(xml.Enter(), "rFonts") && OfElement(xml, inherited: null) is { } font)
            {
                _byStyle[id] = font;
            }
        }

        return _byStyle;
    }

    private static SymbolFont? OfElement(PartReader xml, SymbolFont? inherited)
    {
        var name = xml.Peek("ascii");
        var font = name.IsEmpty ? inherited : SymbolFont.Named(name);
        return font is not null && xml.Peek("asciiTheme").IsEmpty ? font : null;
    }

    private SymbolFont? OfStyle(string style)
    {
        if (_byStyle is not null)
        {
            return _byStyle.GetValueOrDefault(style);
        }

        using var styles = openStyles();
        return ReadStyles(styles, PartReader.Document).GetValueOrDefault(style);
    }
}
