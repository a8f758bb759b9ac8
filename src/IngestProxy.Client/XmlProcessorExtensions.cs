using System.Text.Json;
using Elastic.Clients.Elasticsearch.Ingest;

namespace IngestProxy.Client;

/// <summary>Adds the <c>xml</c> processor to the official client's pipelines.</summary>
/// <remarks>The client's settings need <see cref="ClientSettingsExtensions.UseIngestProxy"/>.</remarks>
public static class XmlProcessorExtensions
{
    /// <summary>Makes this step an <c>xml</c> processor.</summary>
    /// <typeparam name="TDocument">The document's type.</typeparam>
    /// <param name="descriptor">The step.</param>
    /// <param name="action">Sets the options, of which the field is required.</param>
    /// <returns>The same descriptor.</returns>
    public static ProcessorDescriptor<TDocument> Xml<TDocument>(
        this ProcessorDescriptor<TDocument> descriptor,
        Action<XmlProcessorDescriptor<TDocument>> action
    ) => descriptor.CustomVariant(XmlProcessor.TypeName, Build(action));

    /// <summary>Makes this step an <c>xml</c> processor.</summary>
    /// <param name="descriptor">The step.</param>
    /// <param name="action">Sets the options, of which the field is required.</param>
    /// <returns>The same descriptor.</returns>
    public static ProcessorDescriptor Xml(
        this ProcessorDescriptor descriptor,
        Action<XmlProcessorDescriptor<object>> action
    ) => descriptor.CustomVariant(XmlProcessor.TypeName, Build(action));

    /// <summary>The options of a step that is an <c>xml</c> processor.</summary>
    /// <param name="processor">A step of a pipeline.</param>
    /// <returns>Null if the step is another processor.</returns>
    /// <exception cref="InvalidOperationException">
    /// The client that read the step lacks <c>UseIngestProxy()</c>.
    /// </exception>
    public static XmlProcessor? AsXml(this Processor processor)
    {
        ArgumentNullException.ThrowIfNull(processor);
        return processor.GetCustomVariant<object>(XmlProcessor.TypeName) is JsonElement
            ? throw new InvalidOperationException(
                "To read an xml processor, call UseIngestProxy() on the client's settings."
            )
            : processor.GetCustomVariant<XmlProcessor>(XmlProcessor.TypeName);
    }

    private static XmlProcessor Build<TDocument>(Action<XmlProcessorDescriptor<TDocument>> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var descriptor = new XmlProcessorDescriptor<TDocument>();
        action(descriptor);
        return descriptor.Instance;
    }
}
