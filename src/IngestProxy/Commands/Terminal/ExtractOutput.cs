namespace IngestProxy.Commands.Terminal;

/// <summary>What <c>extract</c> prints of one input: its fields, or an error.</summary>
internal sealed record ExtractOutput(string Label, IReadOnlyList<(string Name, object Value)> Fields, string? Error)
{
    private const string Content = "content";

    public string AsJson()
    {
        var result = Error is null ? $"\"attachment\":{Json(Fields)}" : $"\"error\":{SafeText.Json(Error)}";
        return $"{{\"file\":{SafeText.Json(Label)},{result}}}\n";
    }

    /// <summary>
    /// The text, an empty line and a line for each other field or item of one. Among several inputs, each has a
    /// heading.
    /// </summary>
    public string AsText(bool headed)
    {
        var text = Fields
            .Where(field => field.Name == Content)
            .Select(field => $"{SafeText.Lines(Plain(field.Value))}\n\n");
        var rest =
            from field in Fields
            where field.Name != Content
            from item in field.Value as List<object> ?? [field.Value]
            select $"{field.Name}: {SafeText.Line(Plain(item))}\n";
        var body = Error is null ? string.Concat(text.Concat(rest)) : $"error: {SafeText.Line(Error)}\n";
        return headed ? Headed(body) : body;
    }

    /// <summary>Only the Markdown, so that it can be saved as a file.</summary>
    public string AsMarkdown(bool headed)
    {
        var body = Find("markdown") is string markdown ? $"{SafeText.Lines(markdown)}\n" : "";
        return headed && Error is null ? Headed(body) : body;
    }

    /// <summary>
    /// A line of JSON for each passage. Its <c>file</c> is an embedded one, so the input is its <c>source</c>.
    /// </summary>
    public string AsPassages()
    {
        var passages = (Find("passages") as List<object> ?? []).Cast<IEnumerable<(string Name, object Value)>>();
        return string.Concat(passages.Select(members => $"{Json(members.Prepend(("source", Label)))}\n"));
    }

    private static string Plain(object value) => value as string ?? Json(value);

    private static string Json(object value) =>
        value switch
        {
            string text => SafeText.Json(text),
            List<object> items => $"[{string.Join(',', items.Select(Json))}]",
            IEnumerable<(string Name, object Value)> members =>
                $"{{{string.Join(',', members.Select(member => $"\"{member.Name}\":{Json(member.Value)}"))}}}",
            _ => $"{value}".ToLowerInvariant(),
        };

    private string Headed(string body) => $"==> {SafeText.Line(Label)} <==\n{body}\n";

    private object? Find(string name) => Fields.FirstOrDefault(field => field.Name == name).Value;
}
