using System.Linq.Expressions;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Ingest;

namespace IngestProxy.Client;

/// <summary>Builds an <see cref="XmlProcessor"/>. Each method returns this descriptor.</summary>
/// <typeparam name="TDocument">The document's type.</typeparam>
public sealed class XmlProcessorDescriptor<TDocument>
{
    internal XmlProcessorDescriptor() { }

    internal XmlProcessor Instance { get; } = new();

    /// <summary>The field that holds the XML as a string. Required.</summary>
    public XmlProcessorDescriptor<TDocument> Field(Field value) => Set(() => Instance.Field = value);

    /// <summary>The field that holds the XML as a string. Required.</summary>
    public XmlProcessorDescriptor<TDocument> Field(Expression<Func<TDocument, object?>> value) =>
        Set(() => Instance.Field = value);

    /// <summary>
    /// Where the result goes. By default, nested replaces the field and flat writes to the top of the document.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> TargetField(Field value) => Set(() => Instance.TargetField = value);

    /// <summary>
    /// Where the result goes. By default, nested replaces the field and flat writes to the top of the document.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> TargetField(Expression<Func<TDocument, object?>> value) =>
        Set(() => Instance.TargetField = value);

    /// <summary>
    /// The layout. By default, the one that the other options belong to, or else the proxy's default.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> Layout(XmlLayout? value) => Set(() => Instance.Layout = value);

    /// <summary>
    /// <c>base64</c> has the string read as a file, in the encoding that it declares. The default is <c>text</c>.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> Source(string? value) => Set(() => Instance.Source = value);

    /// <summary>Do nothing when the field is absent or null. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> IgnoreMissing(bool? value = true) =>
        Set(() => Instance.IgnoreMissing = value);

    /// <summary>Drop the field once it is read, unless the result has taken its place. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> RemoveBinary(bool? value = true) =>
        Set(() => Instance.RemoveBinary = value);

    /// <summary>Leave out blank values. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> RemoveEmptyValues(bool? value = true) =>
        Set(() => Instance.RemoveEmptyValues = value);

    /// <summary>Nested: write the parsed document, and not only the results of XPath. On by default.</summary>
    public XmlProcessorDescriptor<TDocument> StoreXml(bool? value = true) => Set(() => Instance.StoreXml = value);

    /// <summary>Nested: put the names of elements and attributes in lower case. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> ToLower(bool? value = true) => Set(() => Instance.ToLower = value);

    /// <summary>Nested: strip prefixes from names. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> RemoveNamespaces(bool? value = true) =>
        Set(() => Instance.RemoveNamespaces = value);

    /// <summary>Nested: always put text under <c>#text</c>. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> ForceContent(bool? value = true) =>
        Set(() => Instance.ForceContent = value);

    /// <summary>Nested: always write child elements as arrays. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> ForceArray(bool? value = true) => Set(() => Instance.ForceArray = value);

    /// <summary>
    /// Nested: <c>text</c> gives an element that has both text and children all of its text, in order.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> MixedContent(string? value) => Set(() => Instance.MixedContent = value);

    /// <summary>Nested: the name of an attribute whose value is its element's key.</summary>
    public XmlProcessorDescriptor<TDocument> KeyAttribute(string? value) => Set(() => Instance.KeyAttribute = value);

    /// <summary>Nested: read HTML's named entities. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> HtmlEntities(bool? value = true) =>
        Set(() => Instance.HtmlEntities = value);

    /// <summary>
    /// Nested: pass over a DOCTYPE instead of refusing it. Nothing that it declares applies. Off by default.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> IgnoreDoctype(bool? value = true) =>
        Set(() => Instance.IgnoreDoctype = value);

    /// <summary>Nested: writes the result of an XPath 1.0 expression to a field.</summary>
    public XmlProcessorDescriptor<TDocument> AddXPath(string expression, Field target) =>
        Set(() => (Instance.XPath ??= new Dictionary<string, Field>()).Add(expression, target));

    /// <summary>Nested: writes the result of an XPath 1.0 expression to a field.</summary>
    public XmlProcessorDescriptor<TDocument> AddXPath(string expression, Expression<Func<TDocument, object?>> target) =>
        AddXPath(expression, new Field(target));

    /// <summary>Nested: binds a prefix that XPath expressions use to a namespace.</summary>
    public XmlProcessorDescriptor<TDocument> AddNamespace(string prefix, string uri) =>
        Set(() => (Instance.Namespaces ??= new Dictionary<string, string>()).Add(prefix, uri));

    /// <summary>
    /// Flat: regular expressions in Java's syntax. A key that one of them matches in full is not written.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> Exclude(params string[] patterns) =>
        Set(() => Instance.Exclude = [.. patterns]);

    /// <summary>Flat: what stands between the names of elements. The default is <c>-</c>.</summary>
    public XmlProcessorDescriptor<TDocument> PathSeparator(string? value) => Set(() => Instance.PathSeparator = value);

    /// <summary>Flat: what stands before an attribute's name. The default is <c>@</c>.</summary>
    public XmlProcessorDescriptor<TDocument> AttributeSeparator(string? value) =>
        Set(() => Instance.AttributeSeparator = value);

    /// <summary>
    /// Flat: what stands before <c>text</c>, <c>comment</c> and <c>cdata-section</c>. The default is <c>#</c>.
    /// </summary>
    public XmlProcessorDescriptor<TDocument> NodeSeparator(string? value) => Set(() => Instance.NodeSeparator = value);

    /// <summary>Flat: treat CDATA as ordinary text. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> MergeCdata(bool? value = true) => Set(() => Instance.MergeCdata = value);

    /// <summary>Flat: write comments. On by default.</summary>
    public XmlProcessorDescriptor<TDocument> IncludeComments(bool? value = true) =>
        Set(() => Instance.IncludeComments = value);

    /// <summary>The condition under which the step runs.</summary>
    public XmlProcessorDescriptor<TDocument> If(Action<ScriptDescriptor> action) =>
        Set(() => Instance.If = Run(new ScriptDescriptor(), action));

    /// <summary>Go on with the next step if this one fails. Off by default.</summary>
    public XmlProcessorDescriptor<TDocument> IgnoreFailure(bool? value = true) =>
        Set(() => Instance.IgnoreFailure = value);

    /// <summary>The steps to run if this one fails.</summary>
    public XmlProcessorDescriptor<TDocument> OnFailure(params Action<ProcessorDescriptor<TDocument>>[] actions) =>
        Set(() =>
            Instance.OnFailure = [
                .. actions.Select(action => (Processor)Run(new ProcessorDescriptor<TDocument>(), action)),
            ]
        );

    /// <summary>A name for the step, which errors and simulations show.</summary>
    public XmlProcessorDescriptor<TDocument> Tag(string? value) => Set(() => Instance.Tag = value);

    /// <summary>What the step is for.</summary>
    public XmlProcessorDescriptor<TDocument> Description(string? value) => Set(() => Instance.Description = value);

    private static TDescriptor Run<TDescriptor>(TDescriptor descriptor, Action<TDescriptor> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        action(descriptor);
        return descriptor;
    }

    private XmlProcessorDescriptor<TDocument> Set(Action change)
    {
        change();
        return this;
    }
}
