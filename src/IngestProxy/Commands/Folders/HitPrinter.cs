using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>What <c>search</c> prints of a file.</summary>
internal static class HitPrinter
{
    private const string Bold = "1";
    private const string BoldYellow = "1;33";

    private static bool HasColour =>
        StandardOutput.IsTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>
    /// A stored passage has a line of its own that cites it. Fragments of the plain text share the file's.
    /// </summary>
    public static string AsText(FoundFile file) =>
        file.Passages is [{ Citation: not null }, ..]
            ? string.Concat(
                file.Passages.Select(passage =>
                    $"{Styled(Cite(file.Path, passage.Citation!), Bold)}\n{Indented(passage)}\n"
                )
            )
            : $"{Styled(file.Path, Bold)}\n{string.Concat(file.Passages.Select(Indented))}";

    public static string AsJson(FoundFile file)
    {
        var passages = string.Join(',', file.Passages.Select(AsJson));
        return $$"""{"path":{{SafeText.Json(file.Path)}},"score":{{file.Score}},"passages":[{{passages}}]}""" + "\n";
    }

    private static string AsJson(FoundPassage passage)
    {
        List<string> members =
        [
            $"\"text\":{SafeText.Json(string.Concat(passage.Parts))}",
            $"\"matches\":{JsonList(passage.Parts.Where((_, at) => at % 2 == 1))}",
        ];
        if (passage.Citation is { Headings.Count: > 0 })
        {
            members.Add($"\"headings\":{JsonList(passage.Citation.Headings)}");
        }

        if (passage.Citation is { Page: { } page } pages)
        {
            members.Add($"\"page\":{page},\"page_end\":{pages.PageEnd ?? page}");
        }

        if (passage.Citation?.File is { } embedded)
        {
            members.Add($"\"file\":{SafeText.Json(embedded)}");
        }

        return $"{{{string.Join(',', members)}}}";
    }

    private static string JsonList(IEnumerable<string> texts) => $"[{string.Join(',', texts.Select(SafeText.Json))}]";

    // The headings of an embedded file start with its name, and its pages are its own.
    private static string Cite(string path, Citation citation)
    {
        var fileNames = citation.File is null ? 0 : citation.Headings.IndexOf(citation.File) + 1;
        var lastPage = citation.PageEnd > citation.Page ? $" to {citation.PageEnd}" : "";
        string[] parts =
        [
            string.Join(" > ", citation.Headings[..fileNames].Prepend(path)),
            citation.Page is null ? "" : $"page {citation.Page}{lastPage}",
            string.Join(" > ", citation.Headings[fileNames..]),
        ];
        return string.Join(", ", parts.Where(part => part.Length > 0));
    }

    private static string Indented(FoundPassage passage)
    {
        var styled = passage.Parts.Select(
            (part, at) =>
                string.Join(
                    '\n',
                    part.Split('\n').Select(line => at % 2 == 0 ? SafeText.Line(line) : Styled(line, BoldYellow))
                )
        );
        return string.Concat(
            string.Concat(styled).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => $"  {line}\n")
        );
    }

    private static string Styled(string text, string style) =>
        HasColour ? $"\e[{style}m{SafeText.Line(text)}\e[0m" : SafeText.Line(text);
}
