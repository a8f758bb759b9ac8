using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IngestProxy.EndToEnd.Tests.Conformance;

/// <summary>
/// One case of a <c>.http</c> file in Samples. A line <c>### name</c> starts a case, and <c>METHOD /path [flags]</c> a
/// request, whose body follows. The <c>.expected</c> file beside it holds a list of answers under each case's name.
/// </summary>
internal sealed partial record Conversation(IReadOnlyList<RecordedRequest> Requests, JsonArray Answers)
{
    private const string NameMark = "### ";

    public static IReadOnlyDictionary<string, Conversation> All { get; } =
        Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "Conformance", "Samples"), "*.http")
            .SelectMany(Read)
            .ToDictionary();

    private static IEnumerable<(string Name, Conversation Conversation)> Read(string path)
    {
        var answers = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(path, ".expected")))!;
        var cases = Sections(File.ReadLines(path), line => line.StartsWith(NameMark, StringComparison.Ordinal));
        foreach (var lines in cases)
        {
            var name = lines[0][NameMark.Length..];
            var requests = Sections(lines, RequestLine().IsMatch).Select(ReadRequest).ToList();
            var recorded = answers[name] ?? throw new InvalidDataException($"{path}: '{name}' has no answers.");
            yield return (name, new Conversation(requests, recorded.AsArray()));
        }
    }

    private static RecordedRequest ReadRequest(List<string> lines)
    {
        var parts = RequestLine().Match(lines[0]).Groups;
        return new RecordedRequest(
            HttpMethod.Parse(parts["method"].Value),
            parts["target"].Value,
            parts["flags"].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries),
            string.Join('\n', lines.Skip(1)).Trim('\n')
        );
    }

    // Each section starts with its heading. Lines before the first heading belong to none.
    private static List<List<string>> Sections(IEnumerable<string> lines, Func<string, bool> isHeading)
    {
        List<List<string>> sections = [];
        foreach (var line in lines)
        {
            if (isHeading(line))
            {
                sections.Add([]);
            }

            sections.LastOrDefault()?.Add(line);
        }

        return sections;
    }

    [GeneratedRegex(@"^(?<method>GET|HEAD|PUT|POST|DELETE) (?<target>/\S*)(?: +\[(?<flags>.*)\])?$")]
    private static partial Regex RequestLine();
}
