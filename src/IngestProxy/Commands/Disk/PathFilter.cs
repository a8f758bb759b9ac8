using System.Text.RegularExpressions;

namespace IngestProxy.Commands.Disk;

/// <summary><c>--include</c> and <c>--exclude</c>. A pattern that fits a folder fits all that is in it.</summary>
internal sealed partial class PathFilter(IEnumerable<string> include, IEnumerable<string> exclude)
{
    private readonly Regex[] _include = [.. include.Select(Compile)];
    private readonly Regex[] _exclude = [.. exclude.Select(Compile)];

    public bool Excludes(string path) => _exclude.Any(pattern => pattern.IsMatch(path));

    public bool Selects(string path) => !Excludes(path) && (_include.Length == 0 || _include.Any(pattern => pattern.IsMatch(path)));

    private static Regex Compile(string glob)
    {
        glob = glob.Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/');
        var start = glob.Contains('/') ? "^" : "(^|/)";
        glob = glob.StartsWith("./", StringComparison.Ordinal) ? glob[2..] : glob.TrimStart('/');
        var body = Part().Replace(glob, part => part.Value switch
        {
            "**/" => "(.*/)?",
            "**" => ".*",
            "*" => "[^/]*",
            "?" => "[^/]",
            var text => Regex.Escape(text),
        });
        return new Regex($@"{start}{body}(/|\z)", RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.NonBacktracking);
    }

    [GeneratedRegex(@"\*\*/?|[*?]|[^*?]+")]
    private static partial Regex Part();
}
