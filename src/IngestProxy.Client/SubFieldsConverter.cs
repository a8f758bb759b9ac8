using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>An override may leave out its sub-field's type. The official client would take it for an object, so it is filled in.</summary>
internal sealed class SubFieldsConverter : JsonConverter<Properties>
{
    public override Properties? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var fields = JsonNode.Parse(ref reader)!.AsObject();
        foreach (var (name, mapping) in fields)
        {
            mapping!["type"] ??= name switch
            {
                AttachmentKeys.Date => "date",
                AttachmentKeys.ContentLength => "integer",
                _ => "text",
            };
        }

        return fields.Deserialize<Properties>(options);
    }

    public override void Write(Utf8JsonWriter writer, Properties value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);
}
