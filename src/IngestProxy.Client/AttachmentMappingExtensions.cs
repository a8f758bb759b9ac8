using System.Linq.Expressions;
using System.Reflection;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Clients.Elasticsearch.Mapping;

namespace IngestProxy.Client;

/// <summary>
/// Adds the <c>attachment</c> mapping type and its index settings to the official client's descriptors.
/// </summary>
/// <remarks>The client's settings need <see cref="ClientSettingsExtensions.UseIngestProxy"/>.</remarks>
public static class AttachmentMappingExtensions
{
    /// <summary>Maps a property of the document as an <c>attachment</c>.</summary>
    /// <typeparam name="TDocument">The document's type.</typeparam>
    /// <param name="descriptor">The properties to add to.</param>
    /// <param name="key">The property, such as <c>d => d.File</c>.</param>
    /// <param name="action">Overrides the mappings of sub-fields.</param>
    /// <returns>The same descriptor.</returns>
    public static PropertiesDescriptor<TDocument> Attachment<TDocument>(
        this PropertiesDescriptor<TDocument> descriptor,
        Expression<Func<TDocument, object?>> key,
        Action<AttachmentPropertyDescriptor>? action = null
    ) => Add(descriptor, key, action);

    /// <summary>Maps a field as an <c>attachment</c>.</summary>
    /// <typeparam name="TDocument">The document's type.</typeparam>
    /// <param name="descriptor">The properties to add to.</param>
    /// <param name="key">The field's name.</param>
    /// <param name="action">Overrides the mappings of sub-fields.</param>
    /// <returns>The same descriptor.</returns>
    public static PropertiesDescriptor<TDocument> Attachment<TDocument>(
        this PropertiesDescriptor<TDocument> descriptor,
        PropertyName key,
        Action<AttachmentPropertyDescriptor>? action = null
    ) => Add(descriptor, key, action);

    /// <summary>Maps a field as an <c>attachment</c>.</summary>
    /// <param name="descriptor">The properties to add to.</param>
    /// <param name="key">The field's name.</param>
    /// <param name="action">Overrides the mappings of sub-fields.</param>
    /// <returns>The same descriptor.</returns>
    public static PropertiesDescriptor Attachment(
        this PropertiesDescriptor descriptor,
        PropertyName key,
        Action<AttachmentPropertyDescriptor>? action = null
    ) => Add(descriptor, key, action);

    /// <summary>Sets how the index's <c>attachment</c> fields are extracted.</summary>
    /// <typeparam name="TDocument">The document's type.</typeparam>
    /// <param name="descriptor">The settings to add to.</param>
    /// <param name="action">Sets those that are to differ from their defaults.</param>
    /// <returns>The same descriptor.</returns>
    public static IndexSettingsDescriptor<TDocument> Attachment<TDocument>(
        this IndexSettingsDescriptor<TDocument> descriptor,
        Action<AttachmentSettingsDescriptor> action
    )
    {
        new IndexSettingsDescriptor(descriptor).Attachment(action);
        return descriptor;
    }

    /// <summary>Sets how the index's <c>attachment</c> fields are extracted.</summary>
    /// <param name="descriptor">The settings to add to.</param>
    /// <param name="action">Sets those that are to differ from their defaults.</param>
    /// <returns>The same descriptor.</returns>
    public static IndexSettingsDescriptor Attachment(
        this IndexSettingsDescriptor descriptor,
        Action<AttachmentSettingsDescriptor> action
    )
    {
        ArgumentNullException.ThrowIfNull(action);
        action(new AttachmentSettingsDescriptor(descriptor));
        return descriptor;
    }

    private static TDescriptor Add<TDescriptor>(
        TDescriptor descriptor,
        PropertyName key,
        Action<AttachmentPropertyDescriptor>? action
    )
    {
        ArgumentNullException.ThrowIfNull(key);
        var property = new AttachmentPropertyDescriptor();
        action?.Invoke(property);

        // These descriptors have no public way to add a type that they do not know. Their one field is found by its
        // type, not its name.
        var properties = typeof(TDescriptor)
            .GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
            .Select(field => field.GetValue(descriptor))
            .OfType<Properties>()
            .FirstOrDefault()
            ?? throw new NotSupportedException(
                "With this version of Elastic.Clients.Elasticsearch, "
                    + "add an AttachmentProperty to a Properties object instead."
            );
        properties.Add(key, property.Instance);
        return descriptor;
    }
}
