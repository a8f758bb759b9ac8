using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>Builds an <see cref="AttachmentProperty"/>.</summary>
public sealed class AttachmentPropertyDescriptor
{
    internal AttachmentPropertyDescriptor() { }

    internal AttachmentProperty Instance { get; } = new();

    /// <summary>
    /// Overrides the mappings of sub-fields: <c>f => f.Text(a => a.Content, t => t.Analyzer("english"))</c>.
    /// </summary>
    /// <param name="action">Maps the sub-fields that are to differ from their defaults.</param>
    /// <returns>This descriptor.</returns>
    public AttachmentPropertyDescriptor Fields(Action<PropertiesDescriptor<Attachment>> action)
    {
        // Only the client's own descriptors can run such an action and give its result.
        Instance.Fields = ((ObjectProperty)new ObjectPropertyDescriptor<Attachment>().Properties(action)).Properties;
        return this;
    }
}
