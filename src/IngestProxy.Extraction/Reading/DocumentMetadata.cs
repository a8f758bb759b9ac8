using System.Text.Json;
using System.Text.RegularExpressions;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Reading;

/// <summary>
/// A file's properties. The first value given for a field stays, so extractors write their best source first.
/// </summary>
internal sealed partial class DocumentMetadata
{
    private readonly Dictionary<Field, string> _values = [];

    public IReadOnlyDictionary<Field, string> Values => _values;

    /// <summary>The count of pages, slides or sheets.</summary>
    public int? Pages { get; set; }

    /// <summary>
    /// Collects every property under the name that the file has for it. Null unless that list is wanted.
    /// </summary>
    public PropertyList? All { get; init; }

    /// <summary>Whether the file is the one that was sent, and <see cref="Mail"/> is wanted of it.</summary>
    public bool WantsMail { get; init; }

    public MailSummary? Mail { get; set; }

    /// <summary>Makes the metadata of the file that was sent, as opposed to an embedded one.</summary>
    public static DocumentMetadata For(ExtractionRequest request) =>
        new()
        {
            All = request.Fields.Contains(Field.Metadata)
                ? new PropertyList(request.MaxChars, request.Lists.Properties)
                : null,
            WantsMail = request.Fields.Contains(Field.Mail),
        };

    /// <summary>Copies the fields into <see cref="All"/>, for a format that has no other properties.</summary>
    public void ListFields()
    {
        if (All is null)
        {
            return;
        }

        foreach (var (field, value) in _values)
        {
            All.Add(JsonNamingPolicy.SnakeCaseLower.ConvertName(field.ToString()), value);
        }
    }

    /// <summary>
    /// Sets a field unless it has a value. A field for a date takes only ISO 8601, as UTC if it has no zone, because a
    /// date mapping would refuse anything else.
    /// </summary>
    public void Set(Field field, string? value)
    {
        value = value?.TrimEnd('\0');
        if (field is Field.Date or Field.Modified or Field.PrintDate or Field.MetadataDate)
        {
            SetDate(field, Dates.ParseIso8601(value));
        }
        else if (!string.IsNullOrWhiteSpace(value))
        {
            _values.TryAdd(field, value);
        }
    }

    public void SetDate(Field field, DateTimeOffset? value)
    {
        if (value is { } date)
        {
            _values.TryAdd(field, Dates.ToUtcText(date));
        }
    }

    /// <summary>
    /// Like <see cref="Set"/>, but a date that fits a date mapping stays as it is written: it is often local time.
    /// </summary>
    public void SetAsWritten(Field field, string? value)
    {
        if (value is not null && StrictDate().IsMatch(value) && Dates.ParseIso8601(value) is not null)
        {
            _values.TryAdd(field, value);
        }
        else
        {
            Set(field, value);
        }
    }

    [GeneratedRegex(
        @"\A[0-9]{4}(-[0-9]{2}(-[0-9]{2}"
            + @"(T[0-9]{2}:[0-9]{2}:[0-5][0-9](\.[0-9]{1,9})?(Z|[+-][0-9]{2}:?[0-9]{2})?)?)?)?\z"
    )]
    private static partial Regex StrictDate();
}
