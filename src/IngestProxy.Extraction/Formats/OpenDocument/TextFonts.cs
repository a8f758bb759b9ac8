using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>Follows the styles of paragraphs and spans, to know where text is set in a font of symbols.</summary>
internal sealed class TextFonts
{
    private const int MostNames = 1 << 16;

    private readonly Dictionary<string, SymbolFont> _byFace = [];
    private readonly Dictionary<string, SymbolFont?> _byStyle = [];
    private readonly Stack<(int Depth, SymbolFont? Font)> _open = new();
    private string? _style;

    /// <summary>Whether any style has such a font. If none has, there is nothing to follow.</summary>
    public bool HasSymbols { get; private set; }

    public SymbolFont? Current => _open.TryPeek(out var innermost) ? innermost.Font : null;

    public void DeclareFace(string? name, string? family)
    {
        if (name is not null && _byFace.Count < MostNames && SymbolFont.Named(family) is { } font)
        {
            _byFace[name] = font;
        }
    }

    public void StartStyle(string? name) => _style = name;

    /// <summary>Gives the style that has started a declared face, or else a family.</summary>
    public void SetFont(string? face, string? family)
    {
        if (_style is null || (face ?? family) is not { } name || _byStyle.Count >= MostNames)
        {
            return;
        }

        var font = _byStyle[_style] = _byFace.GetValueOrDefault(name) ?? SymbolFont.Named(name);
        HasSymbols |= font is not null;
    }

    public void Enter(int depth, string? style, bool isParagraph)
    {
        var hasFont = _byStyle.TryGetValue(style ?? "", out var font);
        if (hasFont || isParagraph)
        {
            _open.Push((depth, font));
        }
    }

    public void Leave(int depth)
    {
        if (_open.TryPeek(out var innermost) && innermost.Depth == depth)
        {
            _open.Pop();
        }
    }
}
