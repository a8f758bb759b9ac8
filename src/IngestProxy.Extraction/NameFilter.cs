using System.IO.Enumeration;

namespace IngestProxy.Extraction;

/// <summary>Which files inside a file are left out because of their names.</summary>
/// <param name="Patterns">
/// In these, <c>*</c> is any text and <c>?</c> any character. Each is tried on a file's path and on its name alone.
/// </param>
internal sealed record NameFilter(IReadOnlyList<string> Patterns)
{
    /// <summary>The error that such a file is listed with.</summary>
    public const string Reason = "The file's name is among the SkipEmbeddedNames of the proxy's rules.";

    public static NameFilter None { get; } = new([]);

    public bool LeavesOut(string? path)
    {
        if (Patterns.Count == 0 || path is null)
        {
            return false;
        }

        var whole = path.Replace('\\', '/');
        var name = whole[(whole.LastIndexOf('/') + 1)..];
        return Patterns.Any(pattern => Fits(pattern, whole) || Fits(pattern, name));
    }

    private static bool Fits(string pattern, string text) =>
        FileSystemName.MatchesSimpleExpression(pattern, text, ignoreCase: true);
}
