using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary><c>--records</c>: the part of XPath that can be decided at an element's start tag.</summary>
/// <remarks>
/// A state has a bit for each step that the next element may fit. Below a state of zero there is no record.
/// </remarks>
internal sealed partial class RecordPath
{
    public const ulong Start = 1;
    private const int MaxSteps = 63;

    private readonly List<Step> _steps;

    /// <summary>A prefix means what <paramref name="namespaces"/> binds it to, or else the feed's own prefix.</summary>
    /// <exception cref="SettingsException">It is no such path.</exception>
    public RecordPath(string text, XmlNamespaceManager? namespaces)
    {
        Text = text;
        var matches = StepSyntax().Matches(text);
        if (matches.Count is 0 or > MaxSteps || matches.Sum(match => match.Length) != text.Length)
        {
            throw new SettingsException(
                "--records must be a path of element names, as in /feed/item. "
                    + "* is any name and // any depth; there are no conditions."
            );
        }

        _steps =
        [
            .. from match in matches
            let prefix = match.Groups["prefix"].Value
            let uri = prefix.Length > 0 ? namespaces?.LookupNamespace(prefix) : null
            select new Step(match.Groups["deep"].Success, prefix, uri, match.Groups["name"].Value),
        ];
    }

    public string Text { get; }

    public bool IsRecord(ulong state) => state >> _steps.Count != 0;

    /// <summary>The state inside an element, from that of its parent.</summary>
    public ulong Enter(ulong state, string name, IReadOnlyDictionary<string, string> prefixes)
    {
        var colon = name.IndexOf(':');
        var prefix = name[..Math.Max(colon, 0)];
        var localName = name[(colon + 1)..];
        var inside = 0UL;
        for (var at = 0; at < _steps.Count; at++)
        {
            if ((state & (1UL << at)) == 0)
            {
                continue;
            }

            var step = _steps[at];
            var fitsPrefix = step.Uri is null
                ? step.Prefix == "" || step.Prefix == prefix
                : step.Uri == prefixes.GetValueOrDefault(prefix);
            if (fitsPrefix && (step.Name == "*" || step.Name == localName))
            {
                inside |= 2UL << at;
            }

            if (step.AtAnyDepth)
            {
                inside |= 1UL << at;
            }
        }

        return inside;
    }

    [GeneratedRegex(@"\G/(?<deep>/)?((?<prefix>[\w.-]+):)?(?<name>\*|\w[\w.·-]*)", RegexOptions.ExplicitCapture)]
    private static partial Regex StepSyntax();

    private sealed record Step(bool AtAnyDepth, string Prefix, string? Uri, string Name);
}
