using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>
/// Overrides come back as their author wrote them, perhaps without a type or in the spellings of Elasticsearch 2.
/// The official client reads neither, so they are given the meaning that they have in the proxy.
/// </summary>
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
            Modernize(mapping);
        }

        return fields.Deserialize<Properties>(options);
    }

    public override void Write(Utf8JsonWriter writer, Properties value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);

    private static void Modernize(JsonNode mapping)
    {
        var type = mapping["type"]?.ToString();
        var index = mapping["index"]?.ToString();
        var store = mapping["store"]?.ToString();
        if (type is "string" or "text")
        {
            mapping["type"] = index is "not_analyzed" ? "keyword" : "text";
        }

        if (index is "no" or "analyzed" or "not_analyzed")
        {
            mapping["index"] = index is not "no";
        }

        if (store is "yes" or "no")
        {
            mapping["store"] = store is "yes";
        }

        foreach (var (_, multiField) in mapping["fields"]?.AsObject() ?? [])
        {
            Modernize(multiField!);
        }
    }
}
