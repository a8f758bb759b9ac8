using System.Text.Json.Serialization;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>The mapping of a field of the type <c>attachment</c>.</summary>
/// <remarks>The client's settings need <see cref="ClientSettingsExtensions.UseIngestProxy"/>.</remarks>
public sealed class AttachmentProperty : IProperty
{
    internal const string TypeName = "attachment";

    /// <summary>Always <c>attachment</c>.</summary>
    [JsonPropertyName("type")]
    public string Type => TypeName;

    /// <summary>Mappings that override those of sub-fields such as <c>content</c> and <c>title</c>.</summary>
    [JsonPropertyName("fields")]
    [JsonConverter(typeof(SubFieldsConverter))]
    public Properties? Fields { get; set; }
}
