using System.Text.Json;
using System.Text.Json.Serialization;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Ingest;

namespace IngestProxy.Client;

/// <summary>
/// The options of an <c>xml</c> processor, which parses the XML in a string field. One that is null is not sent.
/// </summary>
/// <remarks>
/// The proxy refuses a pipeline that mixes the options of the two layouts.
/// The client's settings need <see cref="ClientSettingsExtensions.UseIngestProxy"/>.
/// </remarks>
public sealed class XmlProcessor : IJsonOnDeserialized
{
    internal const string TypeName = "xml";

    /// <summary>The field that holds the XML as a string. Required.</summary>
    [JsonPropertyName("field")]
    public Field? Field { get; set; }

    /// <summary>
    /// Where the result goes. By default, nested replaces the field and flat writes to the top of the document.
    /// </summary>
    [JsonPropertyName("target_field")]
    public Field? TargetField { get; set; }

    /// <summary>
    /// The layout. By default, the one that the other options belong to, or else the proxy's default.
    /// </summary>
    [JsonPropertyName("layout")]
    [JsonConverter(typeof(XmlLayoutConverter))]
    public XmlLayout? Layout { get; set; }

    /// <summary>
    /// <c>base64</c> has the string read as a file, in the encoding that it declares. The default is <c>text</c>.
    /// </summary>
    [JsonPropertyName("source")]
    public string? Source { get; set; }

    /// <summary>Do nothing when the field is absent or null. Off by default.</summary>
    [JsonPropertyName("ignore_missing")]
    public bool? IgnoreMissing { get; set; }

    /// <summary>Drop the field once it is read, unless the result has taken its place. Off by default.</summary>
    [JsonPropertyName("remove_binary")]
    public bool? RemoveBinary { get; set; }

    /// <summary>Leave out blank values. Off by default.</summary>
    [JsonPropertyName("remove_empty_values")]
    public bool? RemoveEmptyValues { get; set; }

    /// <summary>Nested: write the parsed document, and not only the results of XPath. On by default.</summary>
    [JsonPropertyName("store_xml")]
    public bool? StoreXml { get; set; }

    /// <summary>Nested: put the names of elements and attributes in lower case. Off by default.</summary>
    [JsonPropertyName("to_lower")]
    public bool? ToLower { get; set; }

    /// <summary>Nested: strip prefixes from names. Off by default.</summary>
    [JsonPropertyName("remove_namespaces")]
    public bool? RemoveNamespaces { get; set; }

    /// <summary>Nested: always put text under <c>#text</c>. Off by default.</summary>
    [JsonPropertyName("force_content")]
    public bool? ForceContent { get; set; }

    /// <summary>Nested: always write child elements as arrays. Off by default.</summary>
    [JsonPropertyName("force_array")]
    public bool? ForceArray { get; set; }

    /// <summary>
    /// Nested: <c>text</c> gives an element that has both text and children all of its text, in order.
    /// </summary>
    [JsonPropertyName("mixed_content")]
    public string? MixedContent { get; set; }

    /// <summary>Nested: the name of an attribute whose value is its element's key.</summary>
    [JsonPropertyName("key_attribute")]
    public string? KeyAttribute { get; set; }

    /// <summary>Nested: read HTML's named entities. Off by default.</summary>
    [JsonPropertyName("html_entities")]
    public bool? HtmlEntities { get; set; }

    /// <summary>
    /// Nested: pass over a DOCTYPE instead of refusing it. Nothing that it declares applies. Off by default.
    /// </summary>
    [JsonPropertyName("ignore_doctype")]
    public bool? IgnoreDoctype { get; set; }

    /// <summary>Nested: XPath 1.0 expressions, each with the field that gets its result.</summary>
    [JsonPropertyName("xpath")]
    public IDictionary<string, Field>? XPath { get; set; }

    /// <summary>Nested: the prefixes that XPath expressions use, each with its URI.</summary>
    [JsonPropertyName("namespaces")]
    public IDictionary<string, string>? Namespaces { get; set; }

    /// <summary>
    /// Flat: regular expressions in Java's syntax. A key that one of them matches in full is not written.
    /// </summary>
    [JsonPropertyName("exclude")]
    public ICollection<string>? Exclude { get; set; }

    /// <summary>Flat: what stands between the names of elements. The default is <c>-</c>.</summary>
    [JsonPropertyName("path_separator")]
    public string? PathSeparator { get; set; }

    /// <summary>Flat: what stands before an attribute's name. The default is <c>@</c>.</summary>
    [JsonPropertyName("attribute_separator")]
    public string? AttributeSeparator { get; set; }

    /// <summary>
    /// Flat: what stands before <c>text</c>, <c>comment</c> and <c>cdata-section</c>. The default is <c>#</c>.
    /// </summary>
    [JsonPropertyName("node_separator")]
    public string? NodeSeparator { get; set; }

    /// <summary>Flat: treat CDATA as ordinary text. Off by default.</summary>
    [JsonPropertyName("merge_cdata")]
    public bool? MergeCdata { get; set; }

    /// <summary>Flat: write comments. On by default.</summary>
    [JsonPropertyName("include_comments")]
    public bool? IncludeComments { get; set; }

    /// <summary>The condition under which the step runs.</summary>
    [JsonPropertyName("if")]
    public Script? If { get; set; }

    /// <summary>Go on with the next step if this one fails. Off by default.</summary>
    [JsonPropertyName("ignore_failure")]
    public bool? IgnoreFailure { get; set; }

    /// <summary>The steps to run if this one fails.</summary>
    [JsonPropertyName("on_failure")]
    public ICollection<Processor>? OnFailure { get; set; }

    /// <summary>A name for the step, which errors and simulations show.</summary>
    [JsonPropertyName("tag")]
    public string? Tag { get; set; }

    /// <summary>What the step is for.</summary>
    [JsonPropertyName("description")]
    public string? Description { get; set; }

    /// <summary>
    /// Options without a property, kept so that a pipeline that is read and stored again stays the same.
    /// </summary>
    [JsonInclude]
    [JsonExtensionData]
    internal Dictionary<string, JsonElement>? OtherOptions { get; set; }

    /// <summary>Makes a pipeline's step of the options.</summary>
    /// <param name="value">The options.</param>
    public static implicit operator Processor(XmlProcessor value)
    {
        var processor = new Processor();
        processor.SetCustomVariant(TypeName, value);
        return processor;
    }

    void IJsonOnDeserialized.OnDeserialized()
    {
        RemoveEmptyValues = WithSecondSpelling(RemoveEmptyValues, "ignore_empty_value");
        ToLower = WithSecondSpelling(ToLower, "to_lowercase");
    }

    // As in the proxy, an option is on if either of its spellings is.
    private bool? WithSecondSpelling(bool? first, string name) =>
        OtherOptions is not null
        && OtherOptions.Remove(name, out var second)
        && second.ValueKind is not JsonValueKind.Null
            ? first is true || second.GetBoolean()
            : first;
}
