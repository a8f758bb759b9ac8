using System.Text;
using System.Text.Json;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>
/// What the write path needs of every action line of a bulk. The rest is read only for an item with work.
/// </summary>
/// <param name="Action">What the item does.</param>
/// <param name="Destination">The item's index and pipeline, which are the request's where the line names none.</param>
/// <param name="IdHash">The hash of the item's id, or null if it has none.</param>
/// <param name="HasUnknownParameter">
/// Whether the line has a key that no engine is known to take. A newer engine may take it.
/// </param>
internal readonly record struct ActionLine(
    WriteAction Action,
    Destination Destination,
    int? IdHash,
    bool HasUnknownParameter
)
{
    /// <summary>Where in the line the object with the parameters stands.</summary>
    public Range ParametersPlace { get; private init; }

    // A line's values become strings when its item is enriched, so its length is limited. A real line has a few hundred
    // bytes.
    private const int LongestLine = 1 << 20;

    // No index has a longer name, and no look-up of a pipeline could hold one.
    private const int LongestName = 4096;

    // These are the parameters of BulkRequestParser in Elasticsearch 7 to 9, the most common first.
    // csharpier-ignore
    private static readonly string[] Parameters =
    [
        "_index", "_id", "pipeline", "routing", "op_type", "version", "version_type", "retry_on_conflict", "if_seq_no",
        "if_primary_term", "require_alias", "require_data_stream", "list_executed_pipelines", "_source",
        "dynamic_templates", "dynamic_template_params", "_type",
    ];

    /// <param name="line">The action line, without its line end.</param>
    /// <param name="index">The index that the request names.</param>
    /// <param name="pipeline">The pipeline that the request names.</param>
    /// <param name="previous">
    /// The destination of the item before, whose strings are reused where they are the same.
    /// </param>
    /// <returns>Null if the line is malformed.</returns>
    public static ActionLine? TryRead(ReadOnlySpan<byte> line, string? index, string? pipeline, Destination previous)
    {
        if (line.Length > LongestLine)
        {
            return null;
        }

        var markLength = line.StartsWith("\uFEFF"u8) ? 3 : 0; // A byte order mark is skipped.
        var reader = new Utf8JsonReader(line[markLength..], JsonReader.Options);
        try
        {
            if (!Next(ref reader, JsonTokenType.StartObject) || !Next(ref reader, JsonTokenType.PropertyName))
            {
                return null;
            }

            var action = IndexOfName(ref reader, BulkItem.ActionNames);
            if (action < 0 || !Next(ref reader, JsonTokenType.StartObject))
            {
                return null;
            }

            var parametersStart = markLength + (int)reader.TokenStartIndex;
            int? idHash = null;
            HashSet<string>? unknown = null;
            var seen = 0; // One bit for each of the known parameters.
            while (Next(ref reader, JsonTokenType.PropertyName))
            {
                var known = IndexOfName(ref reader, Parameters);
                if (known < 0)
                {
                    unknown ??= [];
                    var isNew = unknown.Add(JsonStrings.Unescape(reader.ValueSpan));
                    if (!isNew)
                    {
                        return null;
                    }

                    reader.Skip();
                    continue;
                }

                var isRepeated = (seen & (1 << known)) != 0;
                if (isRepeated)
                {
                    return null;
                }

                seen |= 1 << known;
                reader.Read();
                switch (Parameters[known], reader.TokenType)
                {
                    case (_, JsonTokenType.Null):
                        break;
                    case ("_source" or "dynamic_templates" or "dynamic_template_params", JsonTokenType.StartObject):
                        reader.Skip();
                        break;
                    case (_, JsonTokenType.StartObject or JsonTokenType.StartArray):
                        return null;
                    case ("_index", _):
                        index = Text(reader.ValueSpan, previous.Index);
                        break;
                    case ("pipeline", _):
                        pipeline = Text(reader.ValueSpan, previous.Pipeline);
                        break;
                    case ("_id", _):
                        idHash = Hash(reader.ValueSpan);
                        break;
                }
            }

            var place = parametersStart..(markLength + (int)reader.BytesConsumed);
            var endsHere = Next(ref reader, JsonTokenType.EndObject) && !reader.Read();
            if (!endsHere || index is null)
            {
                return null;
            }

            return new ActionLine((WriteAction)action, new Destination(index, pipeline), idHash, unknown is not null)
            {
                ParametersPlace = place,
            };
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool Next(ref Utf8JsonReader reader, JsonTokenType expected) =>
        reader.Read() && reader.TokenType == expected;

    private static int IndexOfName(ref Utf8JsonReader reader, string[] names)
    {
        for (var at = 0; at < names.Length; at++)
        {
            var matches = reader.ValueIsEscaped
                ? reader.ValueTextEquals(names[at])
                : Ascii.Equals(reader.ValueSpan, names[at]);
            if (matches)
            {
                return at;
            }
        }

        return -1;
    }

    // A name that is too long is treated as the empty name. Neither has a plan, so the cluster reports the error.
    private static string Text(ReadOnlySpan<byte> json, string? likely)
    {
        if (json.Length > LongestName)
        {
            return "";
        }

        var isLikelyOne = likely is not null && !json.Contains((byte)'\\') && Ascii.Equals(json, likely);
        return isLikelyOne ? likely! : JsonStrings.Unescape(json);
    }

    private static int Hash(ReadOnlySpan<byte> json)
    {
        var hash = default(HashCode);
        hash.AddBytes(json.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(JsonStrings.Unescape(json)) : json);
        return hash.ToHashCode();
    }
}
