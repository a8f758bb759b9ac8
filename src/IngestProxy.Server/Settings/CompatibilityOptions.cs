namespace IngestProxy.Settings;

/// <summary>The <c>Compatibility</c> section of the settings.</summary>
internal sealed class CompatibilityOptions
{
    public const string Section = "Compatibility";

    /// <summary>
    /// Whether paths and mappings may name a mapping type, as those of Elasticsearch 2 do. The name is dropped.
    /// </summary>
    public bool MappingTypes { get; set; }
}
