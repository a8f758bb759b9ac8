using Elastic.Clients.Elasticsearch.IndexManagement;

namespace IngestProxy.Client;

/// <summary>Sets the index settings <c>index.mapping.attachment.*</c>, for a new index or a template.</summary>
public sealed class AttachmentSettingsDescriptor
{
    private readonly IndexSettings _settings;

    internal AttachmentSettingsDescriptor(IndexSettings settings) => _settings = settings;

    /// <summary>The most characters to extract from a file. The default is 100,000.</summary>
    /// <param name="value">The limit, or -1 for none.</param>
    /// <returns>This descriptor.</returns>
    public AttachmentSettingsDescriptor IndexedChars(int value) => Set("indexed_chars", value);

    /// <summary>Whether to detect each file's language. The default is not to.</summary>
    /// <param name="value">True to detect it.</param>
    /// <returns>This descriptor.</returns>
    public AttachmentSettingsDescriptor DetectLanguage(bool value = true) => Set("detect_language", value);

    /// <summary>
    /// Whether a document is indexed, with a warning, when its file cannot be parsed. By default it is.
    /// </summary>
    /// <param name="value">False to refuse such a document.</param>
    /// <returns>This descriptor.</returns>
    public AttachmentSettingsDescriptor IgnoreErrors(bool value = true) => Set("ignore_errors", value);

    private AttachmentSettingsDescriptor Set(string name, object value)
    {
        // Without "index.", the name is right both at the top of the settings and within Index(…).
        (_settings.OtherSettings ??= new Dictionary<string, object>())[$"mapping.attachment.{name}"] = value;
        return this;
    }
}
