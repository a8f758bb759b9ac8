using System.Globalization;

namespace IngestProxy.Extraction.Reading;

/// <summary>A file's properties. The first value given for a field stays, so extractors write their best source first.</summary>
internal sealed class DocumentMetadata
{
    private readonly Dictionary<Field, string> _values = [];

    public IReadOnlyDictionary<Field, string> Values => _values;

    /// <summary>The count of pages, slides or sheets.</summary>
    public int? Pages { get; set; }

    public void Set(Field field, string? value)
    {
        if (!string.IsNullOrWhiteSpace(value)) _values.TryAdd(field, value);
    }

    public void SetDate(Field field, DateTimeOffset? value) =>
        Set(field, value?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture));

    /// <summary>Takes an ISO 8601 date, as UTC if it has no zone. Anything else is left out: it would not fit a date mapping.</summary>
    public void SetDate(Field field, string? iso8601)
    {
        if (DateTimeOffset.TryParse(iso8601, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)) SetDate(field, date);
    }
}
