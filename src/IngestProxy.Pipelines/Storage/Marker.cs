using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// The two fields that tell a stored pipeline's guard that the proxy has run the head. One names the definition; the
/// other, the forbidden field, is a name that no cluster accepts in a source, so a document that no guard has cleared
/// is never indexed.
/// </summary>
internal sealed record Marker(string Key)
{
    public const string ForbiddenField = "_field_names";
    public const string Owner = "ingest-proxy";
    private const string Prefix = "_ingest_proxy_";
    private const int HashBytes = 8;

    // The key has 30 characters, and each could be written as an escape of 6.
    private const int MaxEscapedKeyLength = 6 * 30;

    /// <param name="original">The definition, as the guard's description holds it.</param>
    public static Marker For(string original) =>
        new(Prefix + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(original)), 0, HashBytes));

    /// <summary>Whether a source, or one inside an update, claims to have been through a proxy.</summary>
    public static bool IsIn(ReadOnlySpan<byte> json)
    {
        if (!MayBeIn(json))
        {
            return false;
        }

        var reader = new Utf8JsonReader(json[Math.Max(0, json.IndexOf((byte)'{'))..], JsonReader.Options);
        try
        {
            while (reader.Read())
            {
                // Depth 1 is a source's own keys, and depth 2 those of the doc or the upsert in an update.
                var mayBeMarkerKey =
                    reader.TokenType == JsonTokenType.PropertyName
                    && reader.CurrentDepth <= 2
                    && reader.ValueSpan.Length <= MaxEscapedKeyLength;
                if (mayBeMarkerKey && IsMarkerKey(JsonStrings.Unescape(reader.ValueSpan)))
                {
                    return true;
                }
            }

            return false;
        }
        catch (JsonException)
        {
            return false; // What cannot be read here is no marker to the cluster either.
        }
    }

    /// <summary>Whether a source that has been parsed, or one inside an update, has a marker.</summary>
    public static bool IsIn(MapValue source) =>
        source.Any(member =>
            IsMarkerKey(member.Key) || (member.Value is MapValue inner && inner.Keys.Any(IsMarkerKey))
        );

    /// <summary>A quick test without parsing. False means that no source in these bytes has a marker.</summary>
    public static bool MayBeIn(ReadOnlySpan<byte> json)
    {
        // Base64 has neither an underscore nor a backslash, so this one search skips a whole file.
        var start = json.IndexOfAny((byte)'_', (byte)'\\');
        if (start < 0)
        {
            return false;
        }

        json = json[start..];
        if (json.IndexOf("_ingest_proxy_"u8) >= 0)
        {
            return true;
        }

        // A key could spell a letter (\u0060 to \u007F) or the underscore (\u005F) as an escape.
        int at;
        while ((at = json.IndexOf(@"\u00"u8)) >= 0)
        {
            json = json[(at + 4)..];
            if (json is [(byte)'6' or (byte)'7', ..] or [(byte)'5', (byte)'f' or (byte)'F', ..])
            {
                return true;
            }
        }

        return false;
    }

    public static IngestException SentByClient() =>
        IngestException.IllegalArgument(
            $"a field named [{Prefix}…] is the marker of ingest-proxy, and cannot be sent in a document"
        );

    /// <exception cref="IngestException">
    /// The source has the forbidden field already, which the guard would silently remove.
    /// </exception>
    public void AddTo(MapValue source)
    {
        if (source[ForbiddenField] is not null)
        {
            throw new IngestException(
                "document_parsing_exception",
                $"Field [{ForbiddenField}] is a metadata field and cannot be added inside a document."
            );
        }

        source[Key] = 1;
        source[ForbiddenField] = Owner;
    }

    public void RemoveFrom(MapValue source)
    {
        source.Remove(Key);
        source.Remove(ForbiddenField);
    }

    private static bool IsMarkerKey(string key) =>
        key.Length == Prefix.Length + (2 * HashBytes) && key.StartsWith(Prefix, StringComparison.Ordinal);
}
