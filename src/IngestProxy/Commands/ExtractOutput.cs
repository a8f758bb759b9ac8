using IngestProxy.Terminal;

namespace IngestProxy.Commands;

/// <summary>What <c>extract</c> prints of one input: its fields, or an error.</summary>
internal sealed record ExtractOutput(string Label, IReadOnlyList<(string Name, object Value)> Fields, string? Error)
{
    private const string Content = "content";

    public string AsJson()
    {
        var members = Fields.Select(field => $"\"{field.Name}\":{(field.Value is string text ? SafeText.Json(text) : Plain(field.Value))}");
        var result = Error is null ? $"\"attachment\":{{{string.Join(',', members)}}}" : $"\"error\":{SafeText.Json(Error)}";
        return $"{{\"file\":{SafeText.Json(Label)},{result}}}\n";
    }

    /// <summary>The text, an empty line and the other fields. Among several inputs, each has a heading.</summary>
    public string AsText(bool headed)
    {
        var text = Fields.Where(field => field.Name == Content).Select(field => $"{SafeText.Lines(Plain(field.Value))}\n\n");
        var rest = Fields.Where(field => field.Name != Content).Select(field => $"{field.Name}: {SafeText.Line(Plain(field.Value))}\n");
        var body = Error is null ? string.Concat(text.Concat(rest)) : $"error: {SafeText.Line(Error)}\n";
        return headed ? $"==> {SafeText.Line(Label)} <==\n{body}\n" : body;
    }

    private static string Plain(object value) => value as string ?? $"{value}".ToLowerInvariant();
}
