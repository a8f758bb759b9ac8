using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Ingest;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>Prepares the official client for ingest-proxy.</summary>
public static class ClientSettingsExtensions
{
    /// <summary>
    /// Lets the client write and read <see cref="AttachmentProperty"/> and <see cref="XmlProcessor"/>.
    /// Documents with an <see cref="Attachment"/> work without it.
    /// </summary>
    /// <param name="settings">The settings, before a client is made from them.</param>
    /// <returns>The same settings.</returns>
    public static ElasticsearchClientSettings UseIngestProxy(this ElasticsearchClientSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ((IElasticsearchClientSettings)settings)
            .Variants.Register<IProperty, AttachmentProperty>(AttachmentProperty.TypeName)
            .RegisterContainer<Processor, XmlProcessor>(XmlProcessor.TypeName);
        return settings;
    }
}
