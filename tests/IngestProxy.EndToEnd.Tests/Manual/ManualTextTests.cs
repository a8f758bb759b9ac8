using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Manual;

/// <summary>Checks the manual's links, and the messages that it quotes.</summary>
public sealed partial class ManualTextTests
{
    // The cluster words these, so they are not in the proxy's source.
    private static readonly string[] ClusterMessages =
    [
        "No processor type exists with name [attachment]",
        "Field [_field_names] is a metadata field",
        "object mapping for [",
    ];

    private static IEnumerable<string> Pages =>
        Directory
            .EnumerateFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Concat(Directory.EnumerateFiles(Checkout.Root, "*.md"));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = Pages
            .SelectMany(page => LocalLink().Matches(Prose(page)).Select(link => (Page: page, Link: link)))
            .ToList();

        Assert.NotEmpty(links);
        Assert.Empty(
            links
                .Where(found => !Exists(found.Page, found.Link))
                .Select(found => $"{Path.GetFileName(found.Page)}: {found.Link.Value}")
        );
    }

    [Fact]
    public void Every_page_is_linked_from_another()
    {
        var linked = Pages
            .SelectMany(page => LocalLink().Matches(Prose(page)))
            .Select(link => Path.GetFileName(link.Groups["file"].Value));

        Assert.Equal(["README.md"], Pages.Select(page => Path.GetFileName(page)).Except(linked));
    }

    [Fact]
    public void Every_message_in_the_page_on_troubleshooting_is_in_the_source()
    {
        var files = Directory.EnumerateFiles(Path.Combine(Checkout.Root, "src"), "*.cs", SearchOption.AllDirectories);
        var source = JoinBetweenStrings().Replace(string.Concat(files.Select(File.ReadAllText)), "");
        var messages = QuotedMessage()
            .Matches(Checkout.Read("docs/troubleshooting.md"))
            .Select(row => row.Groups["message"].Value)
            .Except(ClusterMessages)
            .ToList();

        Assert.NotEmpty(messages);
        Assert.Empty(messages.FindAll(message => !source.Contains(message, StringComparison.Ordinal)));
    }

    private static string Prose(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    private static bool Exists(string page, Match link)
    {
        var file = link.Groups["file"].Value;
        var anchor = link.Groups["anchor"].Value;
        var target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target) && (anchor == "" || AnchorsOf(target).Contains(anchor));
    }

    // GitHub makes an anchor of a heading's letters, digits, underscores and hyphens, with a hyphen for each space.
    private static IEnumerable<string> AnchorsOf(string page) =>
        Heading()
            .Matches(Prose(page))
            .Select(heading => Punctuation().Replace(heading.Groups["text"].Value, ""))
            .Select(words => words.Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"^ *```.*?^ *```|`\[[^`]*`", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex("^#+ (?<text>.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"^\| `(?<message>[^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex QuotedMessage();

    [GeneratedRegex("""["]\s*\+\s*\$?["]""")]
    private static partial Regex JoinBetweenStrings();
}
