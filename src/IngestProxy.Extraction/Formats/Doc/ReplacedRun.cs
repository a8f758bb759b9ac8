using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Bytes of the main stream whose characters are not what they seem.</summary>
/// <param name="Start">The first.</param>
/// <param name="End">The one after the last.</param>
internal readonly record struct ReplacedRun(long Start, long End)
{
    public bool IsDeleted { get; init; }

    /// <summary>The sign that each of its characters stands for.</summary>
    public char? Sign { get; init; }

    /// <summary>The font of symbols that it is set in.</summary>
    public SymbolFont? Font { get; init; }
}
