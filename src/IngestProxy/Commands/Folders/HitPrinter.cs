using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>What <c>search</c> prints of a file.</summary>
internal static class HitPrinter
{
    private const string Bold = "1", BoldYellow = "1;33";

    public static string AsText(FoundFile file)
    {
        var colour = StandardOutput.IsTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var passages = file.Passages.Select(parts =>
            $"  {string.Concat(parts.Select((part, at) => at % 2 == 0 ? SafeText.Line(part) : Styled(part, BoldYellow)))}\n");
        return $"{Styled(file.Path, Bold)}\n{string.Concat(passages)}";

        string Styled(string text, string style) => colour ? $"\e[{style}m{SafeText.Line(text)}\e[0m" : SafeText.Line(text);
    }

    public static string AsJson(FoundFile file)
    {
        var passages =
            from parts in file.Passages
            let matches = parts.Where((_, at) => at % 2 == 1).Select(SafeText.Json)
            select $$"""{"text":{{SafeText.Json(string.Concat(parts))}},"matches":[{{string.Join(',', matches)}}]}""";
        return $$"""{"path":{{SafeText.Json(file.Path)}},"score":{{file.Score}},"passages":[{{string.Join(',', passages)}}]}""" + "\n";
    }
}
