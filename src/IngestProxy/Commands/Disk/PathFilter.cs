using System.Text.RegularExpressions;

namespace IngestProxy.Commands.Disk;

/// <summary><c>--include</c> and <c>--exclude</c>. A pattern that fits a folder fits all that is in it.</summary>
internal sealed partial class PathFilter(IReadOnlyList<string> include, IReadOnlyList<string> exclude)
{
    /// <summary>
    /// What programs leave in a folder for their own use: histories, locks, thumbnails and waste bins.
    /// </summary>
    // csharpier-ignore
    public static readonly string[] Clutter =
    [
        ".git", ".hg", ".svn", "~$*", ".~lock.*#", "~*.tmp", ".*.swp", ".DS_Store", "._*", "__MACOSX", "Thumbs.db",
        "desktop.ini", "$RECYCLE.BIN", ".Trash-*", ".Trashes",
    ];

    private readonly Regex? _include = Compile(include),
        _exclude = Compile(exclude);

    public bool Excludes(string path) => _exclude?.IsMatch(path) == true;

    public bool Selects(string path) => !Excludes(path) && _include?.IsMatch(path) != false;

    /// <summary>This filter if it has patterns to include, and otherwise one with these.</summary>
    public PathFilter IncludingByDefault(IReadOnlyList<string> patterns) =>
        include.Count > 0 ? this : new(patterns, exclude);

    private static Regex? Compile(IReadOnlyList<string> globs) =>
        globs.Count == 0
            ? null
            : new Regex(
                string.Join('|', globs.Select(PatternOf)),
                RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.NonBacktracking
            );

    private static string PatternOf(string glob)
    {
        glob = glob.Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/');
        var start = glob.Contains('/') ? "^" : "(^|/)";
        glob = glob.StartsWith("./", StringComparison.Ordinal) ? glob[2..] : glob.TrimStart('/');
        var body = Part()
            .Replace(glob, part => part.Value switch
                {
                    "**/" => "(.*/)?",
                    "**" => ".*",
                    "*" => "[^/]*",
                    "?" => "[^/]",
                    var text => Regex.Escape(text),
                });
        return $@"{start}{body}(/|\z)";
    }

    [GeneratedRegex(@"\*\*/?|[*?]|[^*?]+")]
    private static partial Regex Part();
}
