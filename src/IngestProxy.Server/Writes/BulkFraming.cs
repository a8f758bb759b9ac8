using System.Text;
using System.Text.Json;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>Cuts a bulk into its items. It reads the action lines, and never looks inside a source.</summary>
internal static class BulkFraming
{
    private static readonly string[] Actions = ["index", "create", "update", "delete"];

    // Those of Elasticsearch's BulkRequestParser, the most common first.
    private static readonly string[] Parameters =
    [
        "_index", "_id", "pipeline", "routing", "op_type", "version", "version_type", "retry_on_conflict", "if_seq_no", "if_primary_term",
        "require_alias", "require_data_stream", "list_executed_pipelines", "_source", "dynamic_templates",
    ];

    /// <param name="body">The whole bulk.</param>
    /// <param name="index">The index in the request's path, if any.</param>
    /// <param name="pipeline">The pipeline in the request's query, if any.</param>
    /// <returns>
    /// Null if anything about the framing is wrong or unknown. The cluster must then see the bulk as it came: it refuses a
    /// broken one whole, which it could not do if the proxy had taken the broken item out.
    /// </returns>
    public static List<BulkItem>? Split(ReadOnlyMemory<byte> body, string? index, string? pipeline)
    {
        if (body.Span is not [.., (byte)'\n']) return null;

        List<BulkItem> items = [];
        for (var rest = body; !rest.IsEmpty;)
        {
            var first = rest;
            var line = TakeLine(ref rest);
            if (!line.Span.ContainsAnyExcept(" \t\r"u8)) continue;

            var previous = items.Count > 0 ? items[^1].Start : default;
            if (ReadAction(line.Span, index, pipeline, previous) is not var (action, start) || (action != "delete" && rest.IsEmpty))
            {
                return null;
            }

            var source = action == "delete" ? default : TakeLine(ref rest);
            items.Add(new BulkItem { Action = action, Start = start, ActionLine = line, Source = source, Lines = first[..^rest.Length] });
        }

        return items;
    }

    private static ReadOnlyMemory<byte> TakeLine(ref ReadOnlyMemory<byte> rest)
    {
        var line = rest[..rest.Span.IndexOf((byte)'\n')];
        rest = rest[(line.Length + 1)..];
        return line.Span is [.., (byte)'\r'] ? line[..^1] : line;
    }

    private static (string Action, ChainStart Start)? ReadAction(
        ReadOnlySpan<byte> line, string? index, string? pipeline, ChainStart previous)
    {
        var reader = new Utf8JsonReader(line.StartsWith("\uFEFF"u8) ? line[3..] : line, JsonReader.Options);
        try
        {
            if (!Next(ref reader, JsonTokenType.StartObject) || !Next(ref reader, JsonTokenType.PropertyName)) return null;
            var action = IndexOfName(ref reader, Actions);
            if (action < 0 || !Next(ref reader, JsonTokenType.StartObject)) return null;

            for (var seen = 0; Next(ref reader, JsonTokenType.PropertyName);)
            {
                var known = IndexOfName(ref reader, Parameters);
                if (known < 0 || (seen & (1 << known)) != 0) return null;
                seen |= 1 << known;
                reader.Read();
                switch (Parameters[known], reader.TokenType)
                {
                    case (_, JsonTokenType.Null): break;
                    case ("_source" or "dynamic_templates", JsonTokenType.StartObject): reader.Skip(); break;
                    case (_, JsonTokenType.StartObject or JsonTokenType.StartArray): return null;
                    case ("_index", _): index = Text(reader.ValueSpan, previous.Index); break;
                    case ("pipeline", _): pipeline = Text(reader.ValueSpan, previous.Pipeline); break;
                }
            }

            return Next(ref reader, JsonTokenType.EndObject) && !reader.Read() && index is not null
                ? (Actions[action], new ChainStart(index, pipeline))
                : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool Next(ref Utf8JsonReader reader, JsonTokenType expected) => reader.Read() && reader.TokenType == expected;

    private static int IndexOfName(ref Utf8JsonReader reader, string[] names)
    {
        for (var at = 0; at < names.Length; at++)
        {
            if (reader.ValueIsEscaped ? reader.ValueTextEquals(names[at]) : Ascii.Equals(reader.ValueSpan, names[at])) return at;
        }

        return -1;
    }

    // Most items name what the one before them named, and need no string of their own.
    private static string Text(ReadOnlySpan<byte> json, string? likely) =>
        likely is not null && !json.Contains((byte)'\\') && Ascii.Equals(json, likely) ? likely : JsonStrings.Unescape(json);
}
