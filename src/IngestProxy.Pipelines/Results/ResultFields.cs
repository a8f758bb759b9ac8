using System.Text.Json;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Results;

/// <summary>A result as named values: what the <c>attachment</c> processor writes and <c>extract</c> prints.</summary>
internal static class ResultFields
{
    // Elasticsearch's properties, in the order in which it lists them.
    private static readonly Field[] ElasticsearchFields =
    [
        Field.Content,
        Field.Title,
        Field.Author,
        Field.Keywords,
        Field.Date,
        Field.ContentType,
        Field.ContentLength,
        Field.Language,
        Field.Modified,
        Field.Format,
        Field.Identifier,
        Field.Contributor,
        Field.Coverage,
        Field.Modifier,
        Field.CreatorTool,
        Field.Publisher,
        Field.Relation,
        Field.Rights,
        Field.Source,
        Field.Type,
        Field.Description,
        Field.PrintDate,
        Field.MetadataDate,
        Field.Latitude,
        Field.Longitude,
        Field.Altitude,
        Field.Rating,
        Field.Comments,
    ];

    private static readonly Field[] FieldsInOrder =
    [
        .. ElasticsearchFields,
        .. Enum.GetValues<Field>().Except(ElasticsearchFields),
    ];

    private static readonly string[] Names = Array.ConvertAll(
        Enum.GetNames<Field>(),
        JsonNamingPolicy.SnakeCaseLower.ConvertName
    );

    /// <summary>The fields that Elasticsearch has, all of which it writes when none are named.</summary>
    public static FieldSet Default { get; } = FieldSet.Of(ElasticsearchFields);

    /// <summary>The names of all fields as a list for an error message.</summary>
    public static string AllNames => string.Join(", ", FieldsInOrder.Select(NameOf));

    /// <summary>The field's name in snake case.</summary>
    public static string NameOf(Field field) => Names[(int)field];

    public static IEnumerable<string> NamesOf(FieldSet fields) => FieldsInOrder.Where(fields.Contains).Select(NameOf);

    /// <summary>Finds the field with this name, in any letter case.</summary>
    public static Field? Find(string name)
    {
        var at = Array.FindIndex(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return at < 0 ? null : (Field)at;
    }

    /// <summary>
    /// The wanted fields that have a value: a <see cref="string"/>, an <see cref="int"/>, a <see cref="bool"/>, a list
    /// of values, or named values in turn.
    /// </summary>
    public static IEnumerable<(string Name, object Value)> Of(ExtractionResult result, ExtractionRequest request)
    {
        result = ClusterLimits.GuardDates(result, request.MaxChars);
        foreach (var field in FieldsInOrder)
        {
            if (request.Fields.Contains(field) && ValueOf(field, result, request) is { } value)
            {
                yield return (NameOf(field), value);
            }
        }
    }

    private static object? ValueOf(Field field, ExtractionResult result, ExtractionRequest request) =>
        field switch
        {
            Field.Content => result.Text.Length == 0 ? null : JavaText.Trim(result.Text),
            Field.ContentType => result.ContentType,
            Field.ContentLength => result.Text.Length,
            Field.Name => request.Name,
            Field.Truncated => result.Truncated,
            Field.Pages => result.Pages,
            Field.Gaps => result.Gaps == Gaps.None ? null : new List<object>(result.Gaps.Names()),
            Field.Sha256 => result.Sha256,
            Field.Markdown => result.Details.Markdown,
            Field.PageTexts or Field.Mail or Field.Embedded or Field.Metadata or Field.Passages => DetailFields.ValueOf(
                field,
                result.Details
            ),
            _ => result.Metadata.GetValueOrDefault(field),
        };
}
