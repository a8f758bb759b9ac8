using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// The two fields that tell a stored pipeline's guard that the proxy has run the head. One names the definition; the
/// other is a name that no cluster accepts in a source, so a document that no guard has cleared is never indexed.
/// </summary>
internal sealed record Marker(string Key)
{
    public const string ForbiddenField = "_field_names";
    public const string Owner = "ingest-proxy";
    private const string Prefix = "_ingest_proxy_";
    private const int HashBytes = 8;

    // With every character of the key written as an escape.
    private const int LongestSpelling = 6 * 30;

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
                if (
                    reader
                        is {
                            TokenType: JsonTokenType.PropertyName,
                            CurrentDepth: <= 2,
                            ValueSpan.Length: <= LongestSpelling
                        }
                    && IsKey(JsonStrings.Unescape(reader.ValueSpan))
                )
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

    /// <summary>The same, for a source that has been read already.</summary>
    public static bool IsIn(MapValue source) =>
        source.Any(member => IsKey(member.Key) || (member.Value is MapValue inner && inner.Keys.Any(IsKey)));

    /// <summary>A quick test without parsing. False means that no source in these bytes has a marker.</summary>
    public static bool MayBeIn(ReadOnlySpan<byte> json)
    {
        // Base64 has neither of these, so one pass gets past a file.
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

        // A key could spell a letter or the underscore as an escape.
        for (int at; (at = json.IndexOf(@"\u00"u8)) >= 0; )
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
    /// The source has the backstop field already, which the guard would silently remove.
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

    private static bool IsKey(string key) =>
        key.Length == Prefix.Length + (2 * HashBytes) && key.StartsWith(Prefix, StringComparison.Ordinal);
}
