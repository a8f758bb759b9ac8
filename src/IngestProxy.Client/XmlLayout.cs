using System.Text.Json;
using System.Text.Json.Serialization;

namespace IngestProxy.Client;

/// <summary>How the <c>xml</c> processor lays out its result.</summary>
public enum XmlLayout
{
    /// <summary>An object for each element, as in <c>{"bin": {"sku": "A1"}}</c>.</summary>
    Nested,

    /// <summary>A key for each value, as in <c>{"bin-sku#text": "A1"}</c>.</summary>
    Flat,
}

internal sealed class XmlLayoutConverter()
    : JsonStringEnumConverter<XmlLayout>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);
