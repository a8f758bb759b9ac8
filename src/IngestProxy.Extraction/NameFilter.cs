using System.IO.Enumeration;

namespace IngestProxy.Extraction;

/// <summary>Decides which embedded files are left out because of their names.</summary>
/// <param name="Patterns">
/// Patterns in which <c>*</c> is any text and <c>?</c> any character. Each is tried on a file's path and on its name
/// alone.
/// </param>
internal sealed record NameFilter(IReadOnlyList<string> Patterns)
{
    /// <summary>The error that a file is listed with when it is left out.</summary>
    public const string Reason = "The file's name is among the SkipEmbeddedNames of the proxy's rules.";

    public static NameFilter None { get; } = new([]);

    public bool LeavesOut(string? path)
    {
        if (Patterns.Count == 0 || path is null)
        {
            return false;
        }

        var fullPath = path.Replace('\\', '/');
        var name = fullPath[(fullPath.LastIndexOf('/') + 1)..];
        return Patterns.Any(pattern => Matches(pattern, fullPath) || Matches(pattern, name));
    }

    private static bool Matches(string pattern, string text) =>
        FileSystemName.MatchesSimpleExpression(pattern, text, ignoreCase: true);
}
