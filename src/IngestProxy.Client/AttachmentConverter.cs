using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace IngestProxy.Client;

/// <summary>
/// Reads and writes an <see cref="Attachment"/>. It needs no registering, and is public for source-generated contexts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AttachmentConverter : JsonConverter<Attachment>
{
    /// <inheritdoc/>
    public override Attachment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType is JsonTokenType.String)
        {
            return new Attachment(ReadBase64(ref reader));
        }

        if (reader.TokenType is not JsonTokenType.StartObject)
        {
            throw new JsonException(
                $"An attachment is a base64 string or an object, not {reader.TokenType}. For several, use a list."
            );
        }

        byte[]? data = null;
        var members = new Dictionary<string, object?>();
        while (NextMember(ref reader) is { } key)
        {
            if (key is AttachmentKeys.Data)
            {
                data = ReadData(ref reader);
            }
            else
            {
                members[key] = ReadValue(ref reader);
            }
        }

        return new Attachment(data, members);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Attachment value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);

        // With the file, the proxy extracts the rest anew. Without it, what was read is all there is.
        var members = value
            .Members.Where(member =>
                value.Data is null || (member.Value is not null && AttachmentKeys.Options.Contains(member.Key))
            )
            .ToList();
        if (value.Data is not null && members.Count == 0)
        {
            writer.WriteBase64StringValue(value.Data);
            return;
        }

        writer.WriteStartObject();
        if (value.Data is not null)
        {
            writer.WriteBase64String(AttachmentKeys.Data, value.Data);
        }

        foreach (var (key, member) in members)
        {
            writer.WritePropertyName(key);
            WriteValue(writer, member);
        }

        writer.WriteEndObject();
    }

    /// <summary>Moves to the next member's value and gives its key, or null at the object's end.</summary>
    private static string? NextMember(ref Utf8JsonReader reader)
    {
        if (!reader.Read() || reader.TokenType is JsonTokenType.EndObject)
        {
            return null;
        }

        var key = reader.GetString();
        reader.Read();
        return key;
    }

    // Sent as a string, and stored as {"base64": "…"}.
    private static byte[]? ReadData(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is JsonTokenType.Null)
        {
            return null;
        }

        if (reader.TokenType is not JsonTokenType.StartObject)
        {
            return ReadBase64(ref reader);
        }

        byte[]? data = null;
        while (NextMember(ref reader) is { } key)
        {
            if (key is "base64" && reader.TokenType is not JsonTokenType.Null)
            {
                data = ReadBase64(ref reader);
            }
            else
            {
                reader.TrySkip();
            }
        }

        return data;
    }

    private static byte[] ReadBase64(ref Utf8JsonReader reader)
    {
        const string NotBase64 = "An attachment's content is not a base64 string.";
        if (reader.TokenType is not JsonTokenType.String)
        {
            throw new JsonException(NotBase64);
        }

        if (reader.TryGetBytesFromBase64(out var data))
        {
            return data;
        }

        // Other senders may leave out the padding, which the cluster's decoder allows and .NET's does not.
        var text = reader.GetString()!;
        var digits = text.Count(character => !char.IsWhiteSpace(character));
        try
        {
            return Convert.FromBase64String(text + new string('=', (4 - (digits % 4)) % 4));
        }
        catch (FormatException fault)
        {
            throw new JsonException(NotBase64, fault);
        }
    }

    private static object? ReadValue(ref Utf8JsonReader reader) =>
        reader.TokenType is JsonTokenType.String or JsonTokenType.Null
            ? reader.GetString()
            : JsonElement.ParseValue(ref reader);

    private static void WriteValue(Utf8JsonWriter writer, object? value)
    {
        if (value is JsonElement element)
        {
            element.WriteTo(writer);
        }
        else if (value is int number)
        {
            writer.WriteNumberValue(number);
        }
        else if (value is bool flag)
        {
            writer.WriteBooleanValue(flag);
        }
        else
        {
            writer.WriteStringValue((string?)value);
        }
    }
}
